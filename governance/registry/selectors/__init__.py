"""Reads axes and coverage rules, and checks changes to them."""
