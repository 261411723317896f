"""Reads of addresses, units, owners and host upgrades."""
