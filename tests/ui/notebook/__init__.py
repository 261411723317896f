"""An app that a developer might add."""
