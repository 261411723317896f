"""Topics from rows. Their tree comes from nesting, a parent column, a path, a column for each level, or a depth."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from governance.core.text import as_number, fold
from governance.files import BadCell, FileReport, Problems, Record, cells
from governance.files.json_values import parse_json
from governance.files.problems import excerpt
from governance.files.report import Lines, listed
from governance.files.tables import NULLS
from governance.host.models import Term
from governance.host.models.topic_details import NAME, SYNONYM
from governance.topics.extras import NOTES
from governance.topics.vocabularies.entries import Branches, Entry, Step, separator_of, split_path, without_brackets

RETIRED = {
    *("deprecated", "retired", "obsolete", "inactive", "withdrawn", "archived", "superseded", "deleted"),
    *("het hieu luc", "ngung su dung", "khong dung", "bai bo"),
}
IN_USE = {
    "",
    "active",
    "approved",
    "current",
    "official",
    "published",
    "released",
    "valid",
    "con hieu luc",
    "dang dung",
}
YES, NO = {"true", "yes", "y", "1", "x", "co"}, {"false", "no", "n", "0", "khong"}
_LEVEL = re.compile(r"level_(\d+)(_code)?")
_LEVEL_CODE = re.compile(r"[A-Z]?[\d.]*")
_KEYS_OF_A_VALUE = ("code", "id", "uri", "@id", "name", "label", "value", "text")


@dataclass(slots=True)
class Row:
    """`levels` are by number. `inside` is the position of the row that holds this one in a JSON file."""

    entry: Entry
    levels: dict[int, Step]
    path: str
    depth: int | None
    inside: int | None


def entries(records: Iterable[tuple[Record, int | None]], report: FileReport, problems: Problems) -> list[Entry]:
    """Each record comes with the position of the one that holds it, if any."""
    rows: list[Row] = []
    statuses: set[str] = set()
    for record, inside in records:
        row = Row(Entry(record.line, implied=True), {}, "", None, inside)
        with problems:
            row = _row(record, inside, statuses)
        rows.append(row)
    if statuses:
        report.note(
            _("Topics with these statuses are taken as in use: %(names)s.") % {"names": listed(sorted(statuses))}
        )
    for row in rows:
        row.entry.parent = None if row.inside is None else rows[row.inside].entry
    return _arranged([row for row in rows if not row.entry.implied], report)


def _arranged(rows: list[Row], report: FileReport) -> list[Entry]:
    _take_numbers_as_codes(rows)
    ways = _ways_down(rows, report)
    if max(map(len, ways), default=0) > 1:
        # The levels or the path hold the name, and an English name only stood in for it.
        for row, way in zip(rows, ways, strict=True):
            if way and row.entry.name == row.entry.name_en and "name" in row.entry.languages:
                del row.entry.languages["name"]
                row.entry.name = ""
    keys = [_claim_last_step(row.entry, way) for row, way in zip(rows, ways, strict=True)]
    if any(row.entry.broader or row.entry.parent for row in rows):
        _note_disagreements(rows, ways, report)
        _pass_over(report, "depth")
        return [row.entry for row in rows]
    if not any(ways):
        _nest_by_depth(rows, report)
        return [row.entry for row in rows]
    _pass_over(report, "depth")
    branches = Branches()
    for row, way, key in zip(rows, ways, keys, strict=True):
        branches.add(row.entry, way, key)
    return branches.entries


def _row(record: Record, inside: int | None, statuses: set[str]) -> Row:
    def text(name: str) -> str:
        value = cells.text(record, name) if name in record.values else None
        # The reader spares NULL in any column that could name a topic. Only the main name can really be that.
        return "" if value is None or (value in NULLS and name != "name") else value

    entry = Entry(record.line, text("code"), text("name"), text("name_en"), text("description"))
    entry.uri, entry.replaced_by = without_brackets(text("uri")), text("replaced_by")
    if without_brackets(entry.code) != entry.code:
        entry.code, entry.uri = "", without_brackets(entry.code)
    if shown := text("display_name"):
        entry.name, entry.alias = shown, entry.name
    if language := text("name_language"):
        entry.languages["name"] = language.lower()
    entry.broader = _values(record, "parent_code", split=False) + _values(record, "broader")
    entry.narrower, entry.related = _values(record, "narrower"), _values(record, "related")
    entry.terms = [Term(SYNONYM, value) for value in _values(record, "synonyms")]
    levels: dict[int, Step] = {}
    for name in record.values:
        kind, at, language = name.partition("@")
        if at:
            texts = _values(record, name, split=kind not in (NAME, *NOTES))
            entry.terms += [Term(kind, value, "" if language == "und" else language) for value in texts]
        elif match := _LEVEL.fullmatch(name):
            step = Step(text(f"level_{match[1]}_code"), " ".join(text(f"level_{match[1]}").split()))
            levels |= {int(match[1]): step} if any(step) else {}
    entry.choose_texts()
    status = fold(text("status"))
    entry.retired = status in RETIRED or _flag(record, "retired") is True or _flag(record, "active") is False
    if status not in RETIRED and status not in IN_USE:
        statuses.add(text("status"))
    path = " > ".join(_values(record, "path", split=False))
    return Row(entry, levels, path, as_number(text("depth")), inside)


def _flag(record: Record, name: str) -> bool | None:
    if name not in record.values or not (value := fold(cells.text(record, name) or "")):
        return None
    if value not in YES | NO:
        raise BadCell(record.line, name, _("“%(value)s” is neither yes nor no.") % {"value": excerpt(value)})
    return value in YES


def _values(record: Record, name: str, *, split: bool = True) -> list[str]:
    """A JSON list, or text that is divided by bars, line breaks or semicolons. A comma may be part of a name."""
    value: Any = record.values.get(name)
    if value is None:
        return []
    if isinstance(value, str) and value.lstrip().startswith('["'):
        with suppress(BadCell):
            value = parse_json(value, record.line, name)
    if isinstance(value, str) and split:
        value = re.split(r"[|\n]" if re.search(r"[|\n]", value) else ";", value)
    items = [_plain(item) for item in (value if isinstance(value, list) else [value])]
    return [text for item in items if (text := cells.text(Record(record.line, {name: item}), name))]


def _plain(item: Any) -> Any:
    """An object such as {"id": 7, "name": "Kites"} stands for its code, or else its name."""
    return next((item[key] for key in _KEYS_OF_A_VALUE if key in item), item) if isinstance(item, dict) else item


def _take_numbers_as_codes(rows: Sequence[Row]) -> None:
    """Statistical classifications put each code in its level's column, and all the names in one other."""
    steps = [step for row in rows for step in row.levels.values()]
    has_only_names = all(row.entry.name and not row.entry.code for row in rows)
    if has_only_names and all(not step.code and _LEVEL_CODE.fullmatch(step.name) for step in steps):
        for row in rows:
            row.levels = {number: Step(step.name, "") for number, step in row.levels.items()}


def _ways_down(rows: Sequence[Row], report: FileReport) -> list[list[Step]]:
    """Each row's steps from a root, by its level columns or else its path."""
    if any(row.levels for row in rows):
        _pass_over(report, "path")
        ways, above = [], dict[int, Step]()
        for row in rows:
            # In an outline, the blank cells to the left stand for those of the row before.
            first = min(row.levels, default=0)
            above = {number: step for number, step in above.items() if number < first} | row.levels
            ways.append([step for _number, step in sorted(above.items())])
        return ways
    separator = separator_of(row.path for row in rows)
    paths = [split_path(row.path, separator) for row in rows]
    given = [(row.entry, path) for row, path in zip(rows, paths, strict=True) if path]
    if given and all(path[-1] == entry.code for entry, path in given):
        return [[Step(part, "") for part in path] for path in paths]
    if 2 * sum(entry.name in ("", path[-1]) for entry, path in given) < len(given):
        _pass_over(report, "path")  # These paths lead to something else, such as web pages.
        return [[] for _row in rows]
    return [[Step("", part) for part in path] for path in paths]


def _claim_last_step(entry: Entry, way: list[Step]) -> str:
    """Takes the last step off the way if it is the row's own topic. Gives what other ways call that topic."""
    if not way:
        return ""
    last = way[-1]
    is_own = entry.name in ("", last.name) or not last.name
    is_own = last.code == entry.code if last.code and entry.code else is_own
    if not is_own:
        return ""
    way.pop()
    entry.code, entry.name = entry.code or last.code, last.name or entry.name or entry.name_en
    return last.code or last.name


def _nest_by_depth(rows: Sequence[Row], report: FileReport) -> None:
    """Each row is below the last shallower one. That holds only if the rows are in the order of the tree."""
    depths = [row.depth for row in rows if row.depth is not None]
    # Where several roots come first and all their children after them, the order says nothing of parents.
    by_depth = depths == sorted(depths) and len(depths) > 1 and depths[0] == depths[1]
    if not depths or len(depths) < len(rows) or depths[0] != min(depths) or by_depth:
        _pass_over(report, "depth")
        return
    report.note(_("Each topic was put below the last row before it that has a lower level."))
    above: dict[int, Entry] = {}
    for row, depth in zip(rows, depths, strict=True):
        above = {level: entry for level, entry in above.items() if level < depth}
        row.entry.parent = above[max(above)] if above else None
        above[depth] = row.entry


def _note_disagreements(rows: Sequence[Row], ways: Sequence[list[Step]], report: FileReport) -> None:
    names, lines = {row.entry.code: row.entry.name for row in rows}, Lines()
    for row, way in zip(rows, ways, strict=True):
        parent = next(iter(row.entry.broader), "")
        expected = {parent, names.get(parent, parent)} if parent else set()
        if way and not row.entry.parent and not expected.intersection(way[-1]):
            lines.add(row.entry.line or 0)
    cause = _("The parent column was followed where the levels or the path say otherwise, on lines %(lines)s.")
    lines.note(report, cause)


def _pass_over(report: FileReport, name: str) -> None:
    for header, field in report.mapping.items():
        if field == name:
            report.read(header, "")
            report.skip(header)
