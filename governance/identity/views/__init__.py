"""The pages for logical units, aliases, resolving and enrichment."""
