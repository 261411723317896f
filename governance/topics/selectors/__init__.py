"""Reads topics, their links and the proposals that wait."""
