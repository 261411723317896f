"""Registers entities from a file, for someone who has no host of their own."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import IO

from django.db import connection
from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import giving_way, service_once
from governance.files import BadCell, Problem, Problems, Record, cells, read_records
from governance.files.problems import excerpt
from governance.host.models import Birth, ImportedEntity
from governance.host.selectors import standalone
from governance.intake.reading import REPORTED_PROBLEMS, AllProblems, Progress, Watch
from governance.review.services.gate import LONGEST_CODE

# The names that each column may go by, and its greatest length.
FIELDS = (
    (("entity_code", "code", "id"), LONGEST_CODE),
    (("entity_collection", "collection"), 63),
    (("title", "name"), 2000),
    (("text", "body", "description"), None),
)
COLUMNS = tuple(name for names, _longest in FIELDS for name in names)
# The console gives these collections their births, when an axis or a topic is activated.
RESERVED = ["axis_registry", "collection_registry", "taxonomy"]


@dataclass(frozen=True)
class Registered:
    added: int
    updated: int
    unchanged: int
    dry_run: bool = False
    ignored_columns: list[str] = field(default_factory=list)


@service_once
def import_entities(
    *,
    actor: Actor,
    stream: IO[bytes],
    name: str,
    dry_run: bool = False,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Registered:
    """Takes the whole file or nothing. A known code gets the title and text that the file gives it."""
    require(actor, Capability.ADMINISTER)
    if not standalone.is_standalone():
        raise Refusal(
            _("This database was not made by `setup --standalone`. Its entities are registered by its own tools.")
        )
    problems, watch = AllProblems(name), Watch(COLUMNS, progress)
    _stage(watch.over(read_records(stream, name=name, columns=COLUMNS, encoding=encoding, problems=problems)), problems)

    def register() -> Registered:
        locks.lock(Lock.IMPORT_ENTITIES)
        _note_problems(problems)
        problems.raise_if_any()
        sql.execute(sql.load("intake/entities/classify"), {"collection": standalone.ENTITIES})
        counts = sql.rows(sql.load("intake/entities/report"))[0]
        if (written := counts["added"] + counts["updated"]) and not dry_run:
            with recording(actor, "entity.import", subject=excerpt(name, 200), row_count=written, details=counts):
                sql.execute(sql.load("intake/entities/collections"))
                host_writes.write(ImportedEntity, "+", sql.load("intake/entities/insert"), {})
                host_writes.write(ImportedEntity, "~", sql.load("intake/entities/update"), {})
                host_writes.write(Birth, "+", sql.load("intake/entities/births"), {})
        return Registered(**counts, dry_run=dry_run, ignored_columns=watch.ignored)

    return giving_way(register)


def _stage(records: Iterable[Record], problems: Problems) -> None:
    sql.execute(sql.load("intake/entities/stage"))
    with connection.cursor() as cursor, cursor.copy("COPY pg_temp.entity_input FROM STDIN") as copy:
        for record in records:
            values = []
            for names, longest in FIELDS:
                column = next((name for name in names if name in record.values), None)
                try:
                    values.append(_cell(record, column, longest, is_code=names is FIELDS[0][0]))
                except BadCell as error:
                    problems.add(error.problem)
            if len(values) == len(FIELDS):
                copy.write_row((record.line, *values))
    sql.execute("ANALYZE pg_temp.entity_input (code, collection)")


def _cell(record: Record, column: str | None, longest: int | None, *, is_code: bool) -> str | None:
    if column:
        return cells.text(record, column, required=is_code, max_length=longest)
    if is_code:
        cause = _("This required column is missing. The row has: %(found)s.")
        raise BadCell(record.line, "entity_code", cause % {"found": excerpt(", ".join(record.values), 200)})
    return None


def _note_problems(problems: Problems) -> None:
    causes = {
        "taken": _("The code already belongs to an entity of %(value)s."),
        "reserved": _("The collection %(value)s is the console's own. Choose another name."),
        "conflict": _("Line %(value)s gives the same code other values."),
    }
    found = sql.rows(sql.load("intake/entities/problems"), {"reserved": RESERVED, "most": REPORTED_PROBLEMS})
    problems.extend(
        (
            Problem(row["line"], row["field"], causes[row["problem"]] % {"value": excerpt(row["value"])})
            for row in found
        ),
        total=found[0]["total"] if found else 0,
    )
