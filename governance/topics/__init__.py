"""The topic ladder: proposals, activation, moves, merges, splits and links."""
