"""Sample, then approve: a random sample's decisions bound the precision of the rest of its set."""
