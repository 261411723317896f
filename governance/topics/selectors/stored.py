"""Reads an axis's official and deprecated topics whole, as the drafts that would make them."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from governance.host.models import Node, Term, TopicDetail
from governance.registry.models import Axis
from governance.topics.drafts import Draft
from governance.topics.extras import Extras
from governance.topics.models import UNOFFICIAL, State
from governance.topics.selectors import edges

# The key of a link's provenance that says a vocabulary file made it. An edition ends no other link.
IMPORTED = "imported"


def drafts(axis: Axis, codes: Collection[str] | None = None) -> dict[str, Draft]:
    nodes = Node.objects.filter(facet__code=axis.facet_code).exclude(status__in=UNOFFICIAL).order_by("pk")
    if codes is not None:
        nodes = nodes.filter(code__in=codes)
    # Joining in Python is as quick just after a big import, when the statistics would make SQL loop.
    rows = list(nodes.values_list("code", "name", "name_en", "parent_id", "description", "status", "replaced_by"))
    if not rows:
        return {}
    parents = dict(Node.objects.filter(pk__in={row[3] for row in rows} - {None}).values_list("pk", "code"))
    details = TopicDetail.objects.in_bulk([row[0] for row in rows])
    broader, related = linked(edges.every())
    found = {}
    for code, name, name_en, parent_id, description, status, replaced_by in rows:
        detail = details.get(code) or TopicDetail()
        extras = Extras(
            uri=detail.uri,
            terms=tuple(Term(*term) for term in detail.terms),
            languages=detail.languages,
            linked_parent=detail.linked_parent if detail.linked_parent in broader.get(code, ()) else None,
            broader=tuple(broader.get(code, ())),
            related=tuple(related.get(code, ())),
            retired=status == State.DEPRECATED,
            replaced_by=replaced_by,
        )
        found[code] = Draft(code, name, name_en, parents.get(parent_id), description, extras=extras).tidied()
    return found


def linked(links: Iterable[edges.Link]) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    """By topic: those that are broader, and those that are related."""
    broader, related = defaultdict(set), defaultdict(set)
    for link in links:
        if link.kind == edges.LinkKind.RELATED:
            related[link.source].add(link.target)
            related[link.target].add(link.source)
        else:
            narrow, broad = edges.upward(link.source, link.target, link.kind)
            broader[narrow].add(broad)
    return dict(broader), dict(related)


def is_imported(link: edges.Link) -> bool:
    return isinstance(link.provenance, dict) and bool(link.provenance.get(IMPORTED))
