"""The existing database: unmanaged models, and what this host accepts."""
