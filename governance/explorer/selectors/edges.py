"""An entity's edges, in and out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from governance.core.time_limits import time_limit
from governance.host.models import Birth, Edge
from governance.host.selectors import catalog, entities

MOST_EDGES = 25
MILLISECONDS = 500


@dataclass(frozen=True)
class Side:
    """The edges of which the entity is the `end`: "source" or "target"."""

    end: str
    edges: list[Edge]
    more: bool


def at_end(end: str, code: str) -> Q:
    """An edge names each end by its code, or else by collection and id."""
    condition = Q(**{f"{end}_code": code})
    if match := re.fullmatch(r"(.+)::([0-9]{1,9})", code):
        condition |= Q(**{f"{end}_code": None, f"{end}_collection": match[1], f"{end}_id": int(match[2])})
    return condition


def name_ends(edges: Sequence[Any]) -> None:
    """Gives each edge a `source` and a `target`, which are described entities."""
    described = entities.describe(_key(edge, end) for edge in edges for end in ("source", "target"))
    for edge in edges:
        edge.source, edge.target = described[_key(edge, "source")], described[_key(edge, "target")]


def _key(edge: Edge, end: str) -> entities.EntityKey:
    collection, code, number = (getattr(edge, f"{end}_{part}") for part in ("collection", "code", "id"))
    return collection, code or f"{collection}::{number}"


def around(birth: Birth) -> tuple[list[Side], str]:
    """The sides that have edges, or a sentence that says why they are unknown."""
    if not catalog.has_table("universal_edges"):
        return [], _("Edges are unavailable: the database has no table universal_edges that the console may read.")
    with time_limit(MILLISECONDS):
        found = {
            end: list(Edge.objects.filter(at_end(end, birth.entity_code)).order_by("-pk")[: MOST_EDGES + 1])
            for end in ("source", "target")
        }
        name_ends([*found["source"], *found["target"]])
        return [Side(end, edges[:MOST_EDGES], len(edges) > MOST_EDGES) for end, edges in found.items() if edges], ""
    return [], _("The edges took too long to find. The list of edges waits longer.")
