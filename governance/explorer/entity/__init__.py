"""The page of any born entity, and the read-only lists of the host's tables."""
