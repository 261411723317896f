"""Shows stored values as content, never as raw JSON."""

from contextlib import suppress
from datetime import datetime
from decimal import ROUND_FLOOR, Decimal
from typing import Any

from django.utils import formats, timezone
from django.utils.html import conditional_escape, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from psycopg.types.range import Range

from governance.core import moments
from governance.ui.markup import fill
from governance.ui.stored_words import code_name, key_name

DEEPEST = 8
HUNDREDTH = Decimal("0.01")
SCORES = ("confidence", "match_score", "score", "weight")


def content(value: Any, depth: int = 0) -> SafeString:
    if isinstance(value, SafeString) and value:
        return value
    if value is None or value in ("", [], {}):
        return fill('<span class="quiet">{}</span>', "—")
    if isinstance(value, dict | list | tuple) and depth >= DEEPEST:
        return conditional_escape("…")
    if isinstance(value, dict):
        pairs = ((key_name(key), content(_readable(key, item), depth + 1)) for key, item in value.items())
        return fill('<dl class="facts nested">{}</dl>', format_html_join("", "<dt>{}</dt><dd>{}</dd>", pairs))
    if isinstance(value, list | tuple):
        items = ((content(item, depth + 1),) for item in value)
        return fill('<ul class="plain">{}</ul>', format_html_join("", "<li>{}</li>", items))
    if isinstance(value, bool):
        return conditional_escape(_("Yes") if value else _("No"))
    if isinstance(value, datetime):
        return moment(value)
    if isinstance(value, Decimal):
        return conditional_escape(exact(value))
    if isinstance(value, Range) and value.isempty:
        return conditional_escape(_("never"))
    if isinstance(value, Range):
        return fill("{} – {}", content(value.lower), content(value.upper) if value.upper else _("open"))
    return conditional_escape(value)


def _readable(key: Any, value: Any) -> Any:
    """JSON holds a time as text, and a score with any number of decimals."""
    if key in SCORES and isinstance(value, float) and 0 <= value <= 1:
        return score(value)
    if key in ("ts", "timestamp") and isinstance(value, str) and "T" in value:
        with suppress(ValueError):
            return datetime.fromisoformat(value)
    return code_name(key, value)


def moment(value: datetime) -> SafeString:
    if timezone.is_aware(value) and not moments.is_finite(value):
        return conditional_escape(_("forever") if value >= moments.FOREVER else _("always"))
    local = timezone.localtime(value) if timezone.is_aware(value) else value
    shown = local.strftime("%Y-%m-%d %H:%M")
    return fill('<time datetime="{0}" title="{0}">{1}</time>', local.isoformat(timespec="seconds"), shown)


def score(value: Decimal | float | None) -> str:
    """Two decimals, rounded down: 0.6999 must not read as 0.70 beside a threshold, and a lower bound stays one."""
    if value is None:
        return "—"
    number = value if isinstance(value, Decimal) else Decimal(str(value))
    return str(number.quantize(HUNDREDTH, ROUND_FLOOR)).replace(".", formats.get_format("DECIMAL_SEPARATOR"))


def exact(value: Decimal | float | None) -> str:
    """For a setting or a recorded value: every decimal that is stored, and at least two."""
    if value is None:
        return "—"
    number = Decimal(str(value)).normalize()
    return formats.number_format(number, decimal_pos=max(2, -int(number.as_tuple().exponent)))


def badge(state: str, label: Any = None) -> SafeString:
    """The stylesheet colours it by `state`, and shows an unknown state as neutral."""
    shown = state if label is None else str(label) or state
    return fill('<span class="badge is-{}">{}</span>', str(state).lower().replace(" ", "-"), shown)
