"""Topics from text with no header: Annif's subject file, paths, an indented outline, or "code | name"."""

import csv
import re

from django.utils.translation import gettext as _

from governance.files import FileReport, Problem, Problems, ReadOptions, limits
from governance.files.columns import Columns
from governance.files.report import Lines
from governance.host.models import Term
from governance.topics.extras import NOTATION
from governance.topics.vocabularies.entries import (
    Branches,
    Entry,
    Step,
    limited,
    separator_of,
    split_path,
    without_brackets,
)
from governance.topics.vocabularies.layout import LAYOUT

# In a plain line, a slash or a bar is more often part of a name.
SEPARATORS = (" > ", "›", "»", "→", " -> ", "::", " / ")
_LINE_BREAK = re.compile(r"\r\n?|\n")
_SUBJECT = re.compile(r'"?(?P<uri><[^<>\s]+>|https?://[^\s,;"]+)"?(?P<separator>[\t,; ])(?P<rest>.*)')
_COMMENT = re.compile(r"\s*(#|//)")
_BULLET = re.compile(r"^[-*+•◦–]\s+")
_NUMBERED = re.compile(r"(?P<code>[\w.-]*\d[\w.-]*)\s+[-–—]\s+(?P<name>.+)")
_CELLS = re.compile(r"(?P<code>\w\S*?)\s*[|\t]\s*(?P<name>[^|\t]+?)(\s*[|\t]\s*(?P<name_en>[^|\t]*))?")


def is_list(head: str, suffix: str, options: ReadOptions) -> bool:
    lines = [
        line for line in _LINE_BREAK.split(head)[: limits.HEADER_ROWS] if line.strip() and not _COMMENT.match(line)
    ]
    if not lines or options.no_header or any(options.columns.values()):
        return False
    if _SUBJECT.match(lines[0].strip()):
        return True
    columns = Columns(LAYOUT, ReadOptions(), FileReport())
    rows = [re.split(r"[,;\t|]", line.strip()) for line in lines]
    known = [sum(columns.knows(cell.strip('" ')) for cell in row) for row in rows]
    has_codes = all(_CELLS.fullmatch(line.strip()) for line in lines)
    if not suffix and (has_codes or all(len(row) == 1 for row in rows)):
        # Pasted text seldom has a header, and its first topic may well be called "Name".
        return known[0] < 2 and not (known[0] and lines[0].islower())
    if any(count for number, count in enumerate(known) if number == 0 or len(rows[number]) > 1):
        return False
    if suffix not in ("", ".txt", ".md", ".text"):
        return len(rows[0]) == 1 and separator_of(map(_spaced, lines), SEPARATORS) is not None
    # Lines that are all divided alike are a table whose header was not recognised, unless they read as prose.
    is_prose = not any(re.search(r"[\t|]|[,;]\S", line.strip()) for line in lines)
    return is_prose or (not has_codes and len({len(row) for row in rows}) > 1)


def entries(text: str, report: FileReport, problems: Problems) -> list[Entry]:
    lines, comments = {}, Lines()
    for number, line in enumerate(limited(_LINE_BREAK.split(text)), 1):
        if _COMMENT.match(line):
            comments.add(number)
        elif line.strip():
            lines[number] = _spaced(line).rstrip()
    comments.note(report, _("Comments were not read, on lines %(lines)s."))
    if _SUBJECT.match(next(iter(lines.values()), "").strip()):
        return _subjects(lines, report, problems)
    return _outline(lines, problems)


def _spaced(line: str) -> str:
    return re.sub(r"[^\S\t]", " ", line)


def _subjects(lines: dict[int, str], report: FileReport, problems: Problems) -> list[Entry]:
    """Each line has a URI and a name. A third column is a notation if it has a digit on every line."""
    rows = []
    for number, line in lines.items():
        if (match := _SUBJECT.fullmatch(line.strip())) and (cells := _cells(match["rest"], match["separator"])):
            rows.append((Entry(number, name=cells[0], uri=without_brackets(match["uri"])), cells[1:]))
        else:
            problems.add(Problem(number, None, _("Like the first line, this one needs a URI and then a name.")))
    has_notations = all(further and re.search(r"\d", further[0]) for _entry, further in rows)
    for entry, further in rows:
        for column, cell in enumerate(further, 3):
            if column == 3 and has_notations:
                entry.terms.append(Term(NOTATION, cell))
                report.note(_("The third column was read as each topic's notation, which is its code."))
            elif cell:
                report.skip(f"#{column}")
    return [entry for entry, _further in rows]


def _cells(text: str, separator: str) -> list[str]:
    delimiter = "\t" if separator == " " else separator
    try:
        cells = next(csv.reader([text.strip()], delimiter=delimiter, strict=True), [])
    except csv.Error:  # A name may begin with a quotation.
        cells = text.strip().split(delimiter)
    return [cell.strip() for cell in cells]


def _outline(lines: dict[int, str], problems: Problems) -> list[Entry]:
    texts = {number: _BULLET.sub("", line.strip()) for number, line in lines.items()}
    numbered = 2 * sum(bool(_NUMBERED.fullmatch(text)) for text in texts.values()) > len(texts)
    separator = separator_of(texts.values(), SEPARATORS)
    branches, above = Branches(), dict[int, Entry]()
    for number, text in texts.items():
        entry = Entry(number, name=text)
        if match := (_NUMBERED if numbered else _CELLS).fullmatch(text):
            entry = Entry(number, match["code"], match["name"], match.groupdict().get("name_en") or "")
        elif numbered:
            problems.add(Problem(number, None, _("Like most lines, this one needs a code, a dash and then a name.")))
            continue
        line = lines[number].expandtabs(4)
        indent = len(line) - len(line.lstrip())
        above = {level: other for level, other in above.items() if level < indent}
        entry.parent = above[max(above)] if above else None
        *way, entry.name = split_path(entry.name, separator) or [""]
        above[indent] = branches.add(entry, [Step("", name) for name in way])
    return branches.entries
