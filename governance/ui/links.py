"""Every code is a link. A package links to a page above it by kind, without importing it."""

from django.urls import NoReverseMatch, reverse
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString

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


def url_of(kind: str, key: object) -> str:
    """The page of an entity code, topic code, axis code or request code, or of another kind's id. May be empty."""
    try:
        return reverse(f"admin:{ROUTES[kind]}", args=[key]) if key else ""
    except NoReverseMatch:
        return ""


def link(kind: str, key: object, label: object = None) -> SafeString:
    text = label or key or ""
    url = url_of(kind, key)
    return format_html('<a href="{}">{}</a>', url, text) if url else conditional_escape(str(text))


def named(kind: str, key: object, name: object, code: object = None) -> SafeString:
    """A link by name, with the code as secondary text."""
    code = code or key
    if not name or str(name) == str(code):
        return link(kind, key, code)
    return format_html('{} <span class="code">{}</span>', link(kind, key, name), code)
