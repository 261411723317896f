"""The demo: an invented organisation's handbook, with model-labelled candidates and decisions."""
