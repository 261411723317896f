"""Logical units, address aliases, owner enrichment and the host upgrades they need."""
