"""The forms of axes and coverage rules."""
