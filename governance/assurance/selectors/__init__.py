"""Reads of findings, coverage and proposer quality."""
