"""Reviewers and agents at work while the console and its database are crashed. See docs/reliability.md."""
