"""Starts, cancels and runs jobs."""

from governance.jobs.services.starting import cancel, run_or_start, start

__all__ = ["cancel", "run_or_start", "start"]
