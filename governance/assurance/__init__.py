"""Detectors, findings, coverage and proposer quality."""
