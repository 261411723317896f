"""The requests by which the council changes its own policies and seats."""
