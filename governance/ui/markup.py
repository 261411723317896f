"""Builds the small pieces of HTML of which a list has hundreds."""

import html

from django.utils.safestring import SafeString


def fill(template: str, *values: object) -> SafeString:
    """`format_html` for positional values, in a quarter of its time. What is not a SafeString is escaped."""
    escaped = [value if isinstance(value, SafeString) else html.escape(str(value)) for value in values]
    return SafeString(template.format(*escaped))
