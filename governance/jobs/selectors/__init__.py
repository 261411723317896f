"""Reads of jobs and stored files."""
