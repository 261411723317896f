"""Reads about assignments: the queue, the card, and what a decision would do."""
