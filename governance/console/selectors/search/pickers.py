"""What each kind of code is called, for the fields that take one."""

from collections.abc import Callable, Iterable

from django.utils.translation import gettext_lazy as _

from governance.console.selectors.search import patterns, words
from governance.core import sql
from governance.core.text import fold
from governance.council.selectors import titles
from governance.host.models import Birth, Collection, Node, Request
from governance.host.selectors import catalog, entities, nodes, standalone
from governance.identity.models import LogicalUnit
from governance.identity.selectors import addresses, units
from governance.registry.models import Axis
from governance.ui.pickers import MOST_OPTIONS, Found, Option, Picker

WHILE_TYPING_MILLISECONDS = 250
WHOLE_NAME_MILLISECONDS = 3000
MOST_NAMES = 1000


def _containing(text: str, options: Iterable[Option]) -> Found:
    wanted = fold(text).split()
    return Found([o for o in options if all(word in fold(f"{o.name} {o.code}") for word in wanted)])


def _scan(tables: Iterable[str], text: str, *, whole: bool = False) -> Found:
    """No index serves a title, so each table is read for a limited time."""
    expressions = [patterns.of_whole(text)] if whole else patterns.of_words(text)
    milliseconds = WHOLE_NAME_MILLISECONDS if whole else WHILE_TYPING_MILLISECONDS
    options, cut_short = [], False
    for table in tables if fold(text) else ():
        rows, late = words.scan(table, expressions, most=MOST_OPTIONS * 5, milliseconds=milliseconds)
        prefix = f"{table}::" if table == units.TABLE else ""
        options += [Option(prefix + row["key"], row["name"] or row["code"], row["code"]) for row in rows]
        cut_short |= late
    return Found(options, cut_short)


def _topics(found: Iterable[Node]) -> list[Option]:
    return [Option(node.code, node.label, node.code, node.other_label) for node in found]


def _axes(**conditions: str) -> list[Option]:
    found = Axis.objects.filter(**conditions).order_by("pk").values_list("pk", "axis_name")[:MOST_NAMES]
    return [Option(code, name or code, code) for code, name in found]


def _entity_by_code(text: str) -> list[Option]:
    """By code or by address. Where two units share an address, one that is born wins."""
    born = Birth.objects.values_list("collection_name", "entity_code")
    keys = list(born.filter(entity_code=text)[:1])
    if not keys:
        matches = [match for match in addresses.resolve(text).matches if match.address]
        keys = list(born.filter(entity_code__in=[match.entity_code for match in matches]))
        keys = keys or [(match.collection, match.entity_code) for match in matches]
    return [Option(one.code, one.label, one.address or one.code) for one in entities.describe(keys).values()]


def _entity_search(text: str, *, whole: bool = False) -> Found:
    if "::" in text:  # The form of a code, which no title needs to be read for.
        return Found()
    tables = [table for table in (entities.UNITS, units.TABLE) if catalog.has_table(table)]
    found = _scan([*tables, "entities"] if standalone.is_standalone() else tables, text, whole=whole)
    topics = _topics(nodes.search(text)) if not (whole and found.options) else []
    return Found(found.options + topics, found.cut_short)


def _request_by_code(text: str) -> list[Option]:
    stored = list(Request.objects.filter(code=text).values_list("title", flat=True))
    return [Option(text, title, text) for title in titles.readable(stored)]


def _logical_units(column: str) -> Callable[[str], Found]:
    """Finds logical units by title or address, and gives this column of them."""

    def search(text: str) -> Found:
        if not catalog.has_table(units.TABLE):
            return Found()
        names = {option.code.partition("::")[2]: option.name for option in _scan([units.TABLE], text).options}
        rows = LogicalUnit.objects.filter(pk__in=names).order_by("canonical_address").values_list("pk", column)
        first_of_each = {code: Option(code, names[str(key)], code) for key, code in reversed(rows)}
        return Found(list(reversed(first_of_each.values())))

    return search


def _names_in(table: str, column: str) -> Picker:
    """For an indexed column of one of the console's tables."""

    def search(text: str) -> Found:
        statement = sql.load("console/search/distinct_names", table=sql.identifier("governance", table), column=column)
        return _containing(text, (Option(name, name) for name in sql.column(statement, {"most": MOST_NAMES})))

    return Picker(search)


def _collections(column: str) -> Picker:
    def search(text: str) -> Found:
        values = Collection.objects.order_by(column).values_list(column, flat=True).distinct()[:MOST_NAMES]
        return _containing(text, (Option(value, value) for value in values if value))

    return Picker(lambda text: search(text) if catalog.has_table("collection_registry") else Found())


PICKERS = {
    "actor": _names_in("audit_event", "actor"),
    "address": Picker(_logical_units("canonical_address")),
    "axis": Picker(
        lambda text: _containing(text, _axes()),
        lambda text: _axes(pk=text),
        missing=_("There is no axis called “%(text)s”."),
    ),
    "collection": _collections("collection_name"),
    "document": Picker(_logical_units("doc_code")),
    "entity": Picker(
        _entity_search,
        _entity_by_code,
        lambda text: _entity_search(text, whole=True),
        missing=_("There is no entity with the code, address or title “%(text)s”."),
    ),
    "governance-role": _collections("governance_role"),
    "owner": _collections("owner"),
    "proposer": _names_in("axis_assignment", "created_by"),
    "request": Picker(
        lambda text: _scan(["approval_requests"], text),
        _request_by_code,
        missing=_("There is no request with the code or title “%(text)s”."),
    ),
    "topic": Picker(
        lambda text: Found(_topics(nodes.search(text))),
        lambda text: _topics(Node.objects.filter(code=text)),
        missing=_("There is no topic called “%(text)s”."),
    ),
}
