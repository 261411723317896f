"""`{% load explorer %}`: the explorer's addresses, badges and counts."""

from typing import Any

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from governance.explorer import links
from governance.explorer.selectors.contract import Node, Reliability
from governance.registry.choices import GovernanceClass, SourceKind, Status
from governance.registry.models import Axis
from governance.ui.content import badge

register = template.Library()

MADE = {SourceKind.DERIVED.value: GovernanceClass.SYNTHETIC, SourceKind.CROSS.value: GovernanceClass.DERIVED}


@register.simple_tag(takes_context=True)
def explore_url(context: Any, axis_code: str = "", node_code: str = "", **query: Any) -> str:
    """Stays in the official view, if the page is in it."""
    return links.url(axis_code, node_code, **{"official": context.get("official")} | query)


@register.simple_tag
def axis_badges(axis: Axis) -> SafeString:
    """A draft is a candidate whatever its class, and an axis made from others says so whatever its class."""
    classes = [GovernanceClass.CANDIDATE] if axis.is_draft else []
    if axis.governance_class in GovernanceClass.values:
        classes.append(GovernanceClass(axis.governance_class))
    made = axis.source_kind in MADE if axis.source_kind else axis.derived_from and not axis.node_source
    if made and axis.governance_class not in MADE.values():
        classes.append(MADE.get(axis.source_kind or "", GovernanceClass.DERIVED))
    badges = [badge(kind.value, str(kind.label).upper()) for kind in dict.fromkeys(classes)]
    if axis.status == Status.DEPRECATED:
        badges.append(badge(axis.status, str(Status.DEPRECATED.label).upper()))
    return format_html_join(" ", "{}", ((shown,) for shown in badges))


@register.filter
def made_from(axis: Axis) -> list[str]:
    """`derived_from` as a list of codes, whatever JSON the row holds."""
    codes = axis.derived_from if isinstance(axis.derived_from, list) else [axis.derived_from]
    return [code for code in codes if isinstance(code, str)]


@register.simple_tag
def node_badge(node: Node) -> str:
    """Any status but active, which would look official on a candidate axis."""
    status = (node.node_status or "").lower()
    if status in {"", Status.ACTIVE.lower()}:
        return ""
    label = Status(status.upper()).label if status.upper() in Status.values else node.node_status
    return badge(status if status in {"candidate", "provisional"} else "other", label)


@register.filter
def counted(node: Node) -> SafeString:
    if node.count_value is None:
        return format_html('<span class="quiet">{}</span>', _("unknown"))
    text = intcomma(node.count_value)
    if node.reliability_label == Reliability.ESTIMATED:
        rounded = round(node.count_value, 2 - len(str(node.count_value)))
        text = _("about %(number)s") % {"number": intcomma(rounded)}
    elif node.reliability_label == Reliability.AT_LEAST:
        text = _("at least %(number)s") % {"number": text}
    return format_html('<span title="{}">{}</span>', Reliability(node.reliability_label).label, text)
