"""Reads of requests, votes, seats and policies."""
