"""`{% load registry %}`: an axis by its name, on a page that has only its code."""

from typing import Any

from django import template

from governance.registry.selectors import lookup
from governance.ui import links

register = template.Library()


@register.simple_tag(takes_context=True)
def axis_link(context: Any, code: str) -> str:
    """A page looks each axis up once."""
    names = vars(context.request).setdefault("axis_names", {})
    if code not in names:
        names[code] = lookup.name_of(code)
    return links.link("axis", code, names[code])
