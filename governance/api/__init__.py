"""The HTTP interface for agents."""
