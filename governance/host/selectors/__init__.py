"""Reads of the host's rows and of its catalog."""
