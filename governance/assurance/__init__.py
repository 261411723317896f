"""Detectors, findings, coverage, sampling and proposer quality."""
