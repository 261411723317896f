"""Imports and exports of candidates, entities and labels, and the fold-in of old tags."""
