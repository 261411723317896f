"""The published names for supplying nodes, which other programs import from here."""

from governance.explorer.services.adapters import Receipt, supply_nodes

__all__ = ["Receipt", "supply_nodes"]
