"""What the API changes."""
