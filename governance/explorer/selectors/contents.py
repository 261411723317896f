"""The last level: a node's entities, and what the axis's resolver returns for it."""

from dataclasses import dataclass, field, replace
from typing import Any

from django.db.models import Exists, OuterRef
from django.http import HttpRequest

from governance.core import sql
from governance.explorer import links
from governance.explorer.errors import SourceError, limited
from governance.explorer.selectors.contract import Node, Reading
from governance.host.models import Birth, Label
from governance.host.selectors import entities
from governance.ui.content import DEEPEST
from governance.ui.paging import PAGE_SIZE, KeysetPage, paginate


@dataclass
class Members:
    """An entity that is not born has no collection."""

    page: KeysetPage | None = None
    error: SourceError | None = None


@dataclass
class Substrate:
    """A table where the resolver gives rows of one shape, else one value."""

    columns: list[str] = field(default_factory=list)
    rows: list[list[tuple[str, Any]]] = field(default_factory=list)
    value: Any = None
    shortened: bool = False
    error: SourceError | None = None


def members(request: HttpRequest, reading: Reading, node: Node) -> Members | None:
    if node.label_codes is None and node.entity_codes is None:
        return None
    try:
        with limited(reading.settings.time_limit_ms):
            page = _codes(request, node)
            born = dict(Birth.objects.filter(entity_code__in=page.rows).values_list("entity_code", "collection_name"))
            known = entities.describe((collection, code) for code, collection in born.items())
    except SourceError as error:
        return Members(error=error)
    rows = [known.get((born.get(code, ""), code)) or entities.Entity("", code) for code in page.rows]
    return Members(replace(page, rows=rows))


def _codes(request: HttpRequest, node: Node) -> KeysetPage:
    if not node.label_codes:
        codes = node.entity_codes or []
        return links.page_of(request, codes, codes, PAGE_SIZE, "after")
    first, *others = node.label_codes
    labels = Label.objects.filter(label_code=first).only("entity_code")
    for other in others:
        labels = labels.filter(Exists(Label.objects.filter(entity_code=OuterRef("entity_code"), label_code=other)))
    page = paginate(request, labels, ["id"])
    return replace(page, rows=[label.entity_code for label in page.rows])


def substrate(reading: Reading, node: Node) -> Substrate | None:
    if not reading.binding.has_resolver:
        return None
    arguments = [reading.axis.substrate_resolver, reading.axis.pk, node.node_code, PAGE_SIZE]
    try:
        with limited(reading.settings.time_limit_ms):
            found = sql.column("SELECT item::json FROM governance.explorer_resolve(%s, %s, %s, %s) item", arguments)
    except SourceError as error:
        return Substrate(error=error)
    result = Substrate()
    value = _shortened(found[0] if len(found) == 1 else found, result)
    records = [value] if isinstance(value, dict) and "entity_code" in value else value
    if isinstance(records, list) and records and all(_same_keys(record, records[0]) for record in records):
        result.columns = [name.replace("_", " ") for name in records[0]]
        result.rows = [list(record.items()) for record in records]
    else:
        result.value = value
    return result


def _same_keys(record: Any, first: Any) -> bool:
    return isinstance(record, dict) and record.keys() == first.keys()


def _shortened(value: Any, result: Substrate, depth: int = 0) -> Any:
    if not isinstance(value, list | dict) or depth > DEEPEST:
        return value
    result.shortened |= len(value) > PAGE_SIZE
    if isinstance(value, list):
        return [_shortened(item, result, depth + 1) for item in value[:PAGE_SIZE]]
    return {key: _shortened(item, result, depth + 1) for key, item in list(value.items())[:PAGE_SIZE]}
