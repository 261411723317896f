"""Checks the nodes that an outside program supplies."""

import json
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.text import is_storable

TEXTS = {"node_code": 255, "label": 500, "status": 50, "entity_code": 255}
FIELDS = (*TEXTS, "parent_codes", "count_value", "attributes")
LONGEST_ATTRIBUTES = 4000
MOST_PARENTS = 100
LARGEST_COUNT = 2**63 - 1


def checked(nodes: Iterable[Mapping[str, Any]], most: int) -> list[dict[str, Any]]:
    """The nodes with every field filled in, or a refusal that names the first mistake."""
    found: dict[str, dict[str, Any]] = {}
    for number, given in enumerate(islice(nodes, most + 1), 1):
        if number > most:
            raise Refusal(_("An axis may have at most %(most)d nodes.") % {"most": most}, field="nodes")
        try:
            node: dict[str, Any] = {**_node(given), "sort_order": number}
            if found.setdefault(node["node_code"], node) is not node:
                raise ValueError(_("the code %(code)s is used twice") % {"code": node["node_code"]})
        except ValueError as error:
            raise _refusal(number, error) from error
    for node in found.values():
        if unknown := next((code for code in node["parent_codes"] if code not in found), None):
            raise _refusal(node["sort_order"], _("its parent %(code)s is not among the nodes") % {"code": unknown})
    try:
        TopologicalSorter({code: node["parent_codes"] for code, node in found.items()}).prepare()
    except CycleError as cycle:
        raise _refusal(found[cycle.args[1][0]]["sort_order"], _("it is its own ancestor")) from cycle
    return list(found.values())


def _refusal(number: int, cause: object) -> Refusal:
    return Refusal(_("Node %(number)d: %(fault)s.") % {"number": number, "fault": cause}, field="nodes")


def _node(given: object) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise ValueError(_("it is not an object"))
    if unknown := [name for name in given if name not in FIELDS]:
        raise ValueError(_("there is no field %(field)s") % {"field": ascii(unknown[0])[:100]})
    node: dict[str, Any] = {
        name: _text(given[name], name, longest) if given.get(name) not in (None, "") else None
        for name, longest in TEXTS.items()
    }
    if node["node_code"] is None:
        raise ValueError(_("node_code is missing"))
    parents, count = given.get("parent_codes") or [], given.get("count_value")
    if not isinstance(parents, list | tuple) or len(parents) > MOST_PARENTS:
        raise ValueError(_("parent_codes must be a list of at most %(most)d codes") % {"most": MOST_PARENTS})
    if count is not None and (type(count) is not int or not 0 <= count <= LARGEST_COUNT):
        raise ValueError(_("count_value must be a whole number, 0 or more"))
    return node | {
        "label": node["label"] or node["node_code"],
        "parent_codes": sorted({_text(code, "parent_codes", TEXTS["node_code"]) for code in parents}),
        "count_value": count,
        "attributes": _attributes(given.get("attributes") or {}),
    }


def _text(value: object, name: str, longest: int) -> str:
    if not isinstance(value, str) or not value.strip() or len(value) > longest or not _storable(value):
        raise ValueError(
            _("%(field)s must be valid text of 1 to %(most)d characters") % {"field": name, "most": longest}
        )
    return value


def _attributes(value: object) -> dict[str, Any]:
    if not isinstance(value, dict) or not all(isinstance(key, str) and _storable(key) for key in value):
        raise ValueError(_("attributes must be an object"))
    if not all(map(_storable, value.values())) or len(json.dumps(value, ensure_ascii=False)) > LONGEST_ATTRIBUTES:
        raise ValueError(
            _("attributes must hold plain values, %(most)d characters in all") % {"most": LONGEST_ATTRIBUTES}
        )
    return value


def _storable(value: object) -> bool:
    """PostgreSQL holds no NaN or infinity in JSON."""
    if isinstance(value, str):
        return is_storable(value)
    return value is None or (isinstance(value, int | float) and abs(value) <= LARGEST_COUNT)
