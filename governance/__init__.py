"""A review console over a PostgreSQL knowledge base."""
