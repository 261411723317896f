"""Allows sources, stores supplied nodes, and takes proposals from the entity page."""
