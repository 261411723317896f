"""Readers and writers of tabular files. Knows nothing of the database."""
