"""The pages for people, for one's own account, and for errors."""
