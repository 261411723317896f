"""Turns the rows of a candidate file into proposals for the input gate."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from governance.files import BadCell, Problem, Problems, Record, cells
from governance.files.problems import excerpt
from governance.intake import support
from governance.review.models.assignment import AssignedBy, EntityKind
from governance.review.services.gate import LONGEST_CODE, Proposal

LARGEST_INTEGER = 2**31 - 1
LARGEST_MATCH_SCORE = 9


def _code(record: Record, column: str, required: bool = False) -> str | None:
    value = record.values.get(column)
    if type(value) is str and 0 < len(value) <= LONGEST_CODE and value == value.strip():
        return value
    return cells.text(record, column, required=required, max_length=LONGEST_CODE)


def _score(record: Record, column: str, lowest: int, highest: int) -> Any:
    value = record.values.get(column)
    if type(value) is float and lowest <= value <= highest:
        return value
    return cells.decimal(record, column, minimum=lowest, maximum=highest, places=4)


def _choice(record: Record, column: str, allowed: tuple[str, ...]) -> str | None:
    value = record.values.get(column)
    if value in allowed:
        return value
    text = cells.text(record, column)
    if text is None or (text := text.lower()) in allowed:
        return text
    cause = _("“%(value)s” is not one of: %(allowed)s.") % {"value": excerpt(value), "allowed": ", ".join(allowed)}
    raise BadCell(record.line, column, cause)


def _count(record: Record, column: str) -> int | None:
    return cells.integer(record, column, minimum=0, maximum=LARGEST_INTEGER)


# The only columns that reach the database. No other, such as `zone` or `status`, is ever read.
CONVERTERS: dict[str, Callable[[Record, str], Any]] = {
    "entity_code": partial(_code, required=True),
    "node_ref": partial(_code, required=True),
    "entity_collection": _code,
    "created_by": _code,
    "assigned_by": partial(_choice, allowed=tuple(AssignedBy.values)),
    "match_score": partial(_score, lowest=-LARGEST_MATCH_SCORE, highest=LARGEST_MATCH_SCORE),
    "confidence": partial(_score, lowest=0, highest=1),
    "rule_ref": _count,
    "entity_kind": partial(_choice, allowed=tuple(EntityKind.values)),
    "entity_uuid": cells.uuid,
    "revision": _count,
    "axis_code": _code,
}
REQUIRED = ("entity_code", "node_ref")
COLUMNS = (*CONVERTERS, "evidence", "provenance", *support.PLAIN["provenance"], *support.PLAIN["evidence"])


def proposals(records: Iterable[Record], *, axis_code: str, proposer: str, problems: Problems) -> Iterator[Proposal]:
    """Notes every bad cell. A row that still names a topic goes on, so that the gate can report on that too."""
    machine = AssignedBy.AGENT.value
    for record in records:
        row = {}
        for column in record.values:
            if convert := CONVERTERS.get(column):
                try:
                    row[column] = convert(record, column)
                except BadCell as error:
                    problems.add(error.problem)
        for column, read in (("evidence", support.evidence), ("provenance", support.provenance)):
            try:
                row[column] = read(record)
            except BadCell as error:
                problems.add(error.problem)
        get = row.get
        if (get("axis_code") or axis_code) != axis_code:
            cause = _("This row is for axis %(given)s, but the import is for %(axis)s.")
            parts = {"given": excerpt(row["axis_code"]), "axis": axis_code}
            problems.add(Problem(record.line, "axis_code", cause % parts))
        elif "node_ref" in row:
            yield Proposal(
                record.line,
                get("entity_collection"),
                get("entity_code") or f"line {record.line}",
                row["node_ref"],
                get("created_by") or proposer,
                get("assigned_by") or machine,
                get("match_score"),
                get("confidence"),
                get("rule_ref"),
                get("entity_kind"),
                get("entity_uuid"),
                get("evidence"),
                get("provenance"),
                get("revision"),
            )
