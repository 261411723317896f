"""Axes and coverage rules."""
