"""The explorer's pages, and the entity page."""
