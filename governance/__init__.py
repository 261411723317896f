"""A review console over a PostgreSQL knowledge base."""

__version__ = "1.1.0"
