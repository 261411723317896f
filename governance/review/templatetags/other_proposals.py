from typing import Any

from django import template

from governance.review.models import Assignment
from governance.review.selectors import other_proposals

register = template.Library()


@register.inclusion_tag("review/last_rejection.html")
def last_rejection(row: Assignment) -> dict[str, Any]:
    return {"rejection": other_proposals.last_rejections([row]).get(row.pk)}
