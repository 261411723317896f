"""Recorded writes that several apps share."""
