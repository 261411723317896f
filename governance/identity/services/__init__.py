"""Changes aliases, enriches births, and upgrades the host."""
