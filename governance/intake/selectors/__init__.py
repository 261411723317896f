"""Reads: exports, and the host's old tags."""
