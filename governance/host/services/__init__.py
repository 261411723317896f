"""Creates a host where there is none."""
