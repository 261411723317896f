"""Every code is a link. A package links to a page above it by kind, without importing it."""

import re
from functools import cache
from typing import Any

from django.urls import NoReverseMatch, get_script_prefix, get_urlconf, reverse
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString

from governance.ui.markup import fill

ROUTES = {
    "assignment": "review_assignment_change",
    "axis": "registry_axis_change",
    "entity": "entity",
    "event": "audit_event",
    "job": "jobs_job_change",
    "label": "label_origin",
    "request": "request",
    "rule": "host_labelrule_change",
    "sample": "sample",
    "topic": "topic",
    "unit": "identity_logicalunit_change",
}
# A key that needs no quoting can take the stand-in's place in an address. A browser would drop "." and "..".
PLAIN_KEY, STAND_IN = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_:.-]*"), "1234567890"


def url_of(kind: str, key: object) -> str:
    """The page of an entity code, topic code, axis code or request code, or of another kind's id. May be empty."""
    if not key:
        return ""
    try:
        if PLAIN_KEY.fullmatch(text := str(key)):
            return url_named(ROUTES[kind], STAND_IN).replace(STAND_IN, text)
        return reverse(f"admin:{ROUTES[kind]}", args=[text])
    except NoReverseMatch:
        return ""


def url_named(name: str, *args: str) -> str:
    """The address of an admin route. It is remembered for good, so `args` must be constants."""
    return _remembered(name, args, get_script_prefix(), get_urlconf())


@cache
def _remembered(name: str, args: tuple[str, ...], script_prefix: str, urlconf: Any) -> str:
    """Every page needs the same few routes. The last two arguments are what `reverse` depends on."""
    return reverse(f"admin:{name}", args=args)


def with_query(path: str, query: str) -> str:
    return f"{path}?{query}" if query else path


def link(kind: str, key: object, label: object = None) -> SafeString:
    text = label or key or ""
    url = url_of(kind, key)
    return fill('<a href="{}">{}</a>', url, text) if url else conditional_escape(str(text))


def named(kind: str, key: object, name: object, code: object = None) -> SafeString:
    """A link by name, with the code as secondary text."""
    code = code or key
    if not name or str(name) == str(code):
        return link(kind, key, code)
    return fill('{} <span class="code">{}</span>', link(kind, key, name), code)
