"""Turns the host's old tags, and the rows of its pilot table, into candidates. It only reads those tables."""

from governance.intake.fold_in.services import Report, fold_in, follow

__all__ = ["Report", "fold_in", "follow"]
