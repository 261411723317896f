"""Reads for the overview, the search box and setup."""
