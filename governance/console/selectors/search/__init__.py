"""The search box on every page."""
