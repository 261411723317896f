"""The admin site, base admin classes, paging, filters and charts."""
