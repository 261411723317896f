from typing import Any

from django import template

from governance.review import evidence
from governance.review.models import Assignment
from governance.review.selectors import other_proposals

register = template.Library()


@register.inclusion_tag("review/last_rejection.html")
def last_rejection(row: Assignment) -> dict[str, Any]:
    return {"rejection": other_proposals.last_rejections([row]).get(row.pk)}


@register.inclusion_tag("review/supporters.html")
def supporters(row: Assignment) -> dict[str, Any]:
    return {"supporters": [(support, evidence.items(support.evidence)) for support in other_proposals.supporters(row)]}
