"""What every import shares: its command, its upload page with a preview, and its job."""
