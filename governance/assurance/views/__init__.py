"""The pages of findings, coverage and proposer quality."""
