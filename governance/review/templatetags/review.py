from typing import Any

from django import template
from django.urls import reverse

from governance.review.selectors import acts
from governance.review.tabs import zone_tabs

register = template.Library()
register.simple_tag(zone_tabs)


@register.inclusion_tag("review/receipt.html", takes_context=True)
def undo_receipt(context: template.Context, back: str) -> dict[str, Any]:
    """After the undo, the reviewer is led to `back`."""
    address = reverse("admin:review_undo", query={"next": back})
    return {"receipt": acts.receipt(context["request"].user), "undo_address": address}


@register.inclusion_tag("review/request_sequel.html", takes_context=True)
def request_sequel(context: template.Context, code: str) -> dict[str, Any]:
    """What became of a request's decision, and the ways to take it back."""
    return {"code": code, "can": context["can"], "sequel": acts.sequel(code, context["request"].user)}
