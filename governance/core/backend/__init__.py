"""The PostgreSQL backend, with the console's tables kept in their own schema."""
