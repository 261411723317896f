"""Parts of sign-in that every page shows."""
