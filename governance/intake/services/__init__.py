"""Writes: imports, and the fold-in of old tags."""
