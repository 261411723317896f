"""Reads of the history and the trail."""
