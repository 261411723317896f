"""Turns the text in a list's search field into a condition that indexes can serve."""

from uuid import UUID

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.text import fold
from governance.host.selectors import catalog, nodes, standalone
from governance.review.models import Assignment

# A search that matched more is refused: cutting it short would make "all that match" untrue.
MOST_MATCHES = 20_000


def matching(text: str) -> Q:
    """An exact entity code, request code or id wins. Otherwise the words are sought in topics and unit titles."""
    for exact in (Q(entity_code=text), Q(review_decision_ref=text), *_by_id(text)):
        if Assignment.objects.filter(exact).exists():
            return exact
    topics = [node.code for node in nodes.search(text, limit=MOST_MATCHES + 1)]
    units = []
    params = {"text": text, "words": fold(text).split() or [text], "most": MOST_MATCHES + 1}
    if catalog.has_table("information_unit"):
        units = sql.column(sql.load("review/search_units"), params)
    if standalone.is_standalone():
        units += sql.column(sql.load("review/search_imported"), params)
    if len(topics) + len(units) > MOST_MATCHES:
        raise ValidationError(_("Too many entities match this search. Add a word."))
    return Q(node__in=topics) | Q(entity_code__in=units)


def _by_id(text: str) -> list[Q]:
    try:
        return [Q(pk=UUID(text))]
    except ValueError:
        return []
