"""A format that Django lacks: a day, short enough for a chart."""

SHORT_DAY_FORMAT = "j M"
