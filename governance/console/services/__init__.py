"""Installs the console in a database."""
