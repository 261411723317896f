"""The overview, the search page and the health check."""
