"""Scans, and actions on findings."""
