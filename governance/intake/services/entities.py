"""Registers entities from a file, for someone who has no host of their own."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import IO, Any, NamedTuple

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
from governance.files import BadCell, FileReport, Problem, Problems, ReadOptions, Record, cells, read_file
from governance.files.problems import excerpt
from governance.host.models import Birth, ImportedEntity
from governance.host.selectors import standalone
from governance.intake import layouts
from governance.intake.guesses import sparing_guesses
from governance.intake.reading import Preview, Progress, with_progress
from governance.review.services.gate import LONGEST_CODE
from governance.uploads.problems import REPORTED_PROBLEMS, AllProblems

LONGEST_COLLECTION = 63
LONGEST_TITLE = 2000
# The console gives these collections their births, when an axis or a topic is activated.
RESERVED = ["axis_registry", "collection_registry", "taxonomy"]


class EntityRow(NamedTuple):
    line: int
    code: str
    collection: str | None
    title: str | None
    text: str | None


@dataclass(frozen=True)
class Registered:
    added: int
    updated: int
    unchanged: int
    dry_run: bool = False
    ignored_columns: list[str] = field(default_factory=list)


def host_blocker() -> str:
    if standalone.is_standalone():
        return ""
    return _("This database was not made by `setup --standalone`. Its entities are registered by its own tools.")


@sparing_guesses(layouts.ENTITIES, layouts.OWN_ENTITY_HEADERS)
@service_once
def import_entities(
    *,
    actor: Actor,
    stream: IO[bytes],
    name: str,
    dry_run: bool = False,
    read_options: ReadOptions | None = None,
    report: FileReport | None = None,
    make_ids: bool = False,
    preview: Preview | None = None,
    progress: Progress | None = None,
) -> Registered:
    """Takes the whole file or nothing. A known code gets the title and text that the file gives it."""
    require(actor, Capability.ADMINISTER)
    if blocker := host_blocker():
        raise Refusal(blocker)
    shown, dry_run = preview or Preview(), dry_run or preview is not None
    options, report, problems = read_options or ReadOptions(), report or FileReport(), AllProblems(name, shown.limit)
    layout = layouts.ENTITIES_WITHOUT_IDS if make_ids else layouts.ENTITIES
    records = read_file(stream, name=name, layout=layout, options=options, report=report, problems=problems)
    rows = _rows(with_progress(shown.within_limit(records), progress), options.prefix, make_ids, problems)
    try:
        _stage(shown.keeping_first(rows))
    finally:
        if report.headers and "entity_code" not in report.mapping.values() and not make_ids:
            report.note(_("If the file has no ids, the console can make them: tick that box, or give --make-ids."))

    if report.mapping and {"title", "text"}.isdisjoint(report.mapping.values()):
        report.note(_("No column is a title or a text, so reviewers will see only the codes."))

    def register() -> Registered:
        if not dry_run:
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
        return Registered(**counts, dry_run=dry_run, ignored_columns=report.unread)

    return giving_way(register)


def _rows(records: Iterable[Record], prefix: str, make_ids: bool, problems: Problems) -> Iterator[EntityRow]:
    def code(record: Record) -> str:
        if make_ids:
            return prefix + layouts.made_code(record)
        return prefix + cells.text(record, "entity_code", required=True, max_length=LONGEST_CODE - len(prefix))

    readers: list[Callable[[Record], Any]] = [
        code,
        partial(cells.text, column="entity_collection", max_length=LONGEST_COLLECTION),
        partial(cells.text, column="title", max_length=LONGEST_TITLE),
        partial(cells.text, column="text"),
    ]
    for record in records:
        values = []
        for read in readers:
            try:
                values.append(read(record))
            except BadCell as error:
                problems.add(error.problem)
        if len(values) == len(readers):
            yield EntityRow(record.line, *values)


def _stage(rows: Iterable[EntityRow]) -> None:
    sql.execute(sql.load("intake/entities/stage"))
    with connection.cursor() as cursor, cursor.copy("COPY pg_temp.entity_input FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)
    sql.execute("ANALYZE pg_temp.entity_input (code, collection)")


def _note_problems(problems: Problems) -> None:
    causes = {
        "taken": _("The code already belongs to an entity of %(value)s. A prefix (--prefix) keeps two lists apart."),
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
