"""Requests, votes, quorum, seats and role grants."""
