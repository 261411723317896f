"""Topics from text with no header: Annif's subject file, paths, an indented outline, or "code | name"."""

import re

from django.utils.translation import gettext as _

from governance.files import FileReport, ReadOptions, limits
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
_SUBJECT = re.compile(r"(<[^<>\s]+>|https?://\S+)[\t ]+(?P<name>[^\t]+)(\t+(?P<notation>[^\t]*))?\s*")
_COMMENT = re.compile(r"\s*(#|//)")
_BULLET = re.compile(r"[-*+•◦–]\s+")
_NUMBERED = re.compile(r"(?P<code>[\w.-]*\d[\w.-]*) - (?P<name>.+)")
_CELLS = re.compile(r"(?P<code>\w\S*?)\s*[|\t]\s*(?P<name>[^|\t]+?)(\s*[|\t]\s*(?P<name_en>[^|\t]*))?")


def is_list(head: str, suffix: str, options: ReadOptions) -> bool:
    lines = [
        line for line in _LINE_BREAK.split(head)[: limits.HEADER_ROWS] if line.strip() and not _COMMENT.match(line)
    ]
    if not lines or options.no_header or any(options.columns.values()):
        return False
    if _SUBJECT.fullmatch(lines[0]):
        return True
    columns = Columns(LAYOUT, ReadOptions(), FileReport())
    rows = [re.split(r"[,;\t|]", line.strip()) for line in lines]
    could_head = [rows[0], *(row for row in rows if len(row) > 1)]
    if any(columns.knows(cell.strip('" ')) for row in could_head for cell in row):
        return False
    if suffix not in ("", ".txt", ".md", ".text"):
        return len(rows[0]) == 1 and separator_of(lines, SEPARATORS) is not None
    if all(_CELLS.fullmatch(line.strip()) for line in lines):
        return not suffix  # In a file, the first of such lines is more likely a header that was not recognised.
    return len({len(row) for row in rows}) > 1 or len(rows[0]) == 1


def entries(text: str, report: FileReport) -> list[Entry]:
    lines, comments = [], Lines()
    for number, line in enumerate(limited(_LINE_BREAK.split(text)), 1):
        if _COMMENT.match(line):
            comments.add(number)
        elif line.strip():
            lines.append((number, line.rstrip().expandtabs(4) if "\t" not in line.strip() else line.rstrip()))
    comments.note(report, _("Comments were not read: lines %(lines)s (%(count)d)."))
    texts = [
        _BULLET.sub("", line.strip(), count=1) if _BULLET.match(line.strip()) else line.strip() for _n, line in lines
    ]
    numbered, separator = all(map(_NUMBERED.fullmatch, texts)), separator_of(texts, SEPARATORS)
    branches, above = Branches(), dict[int, Entry]()
    for (number, line), content in zip(lines, texts, strict=True):
        entry, indent = _entry(number, content, numbered), len(line) - len(line.lstrip())
        above = {level: other for level, other in above.items() if level < indent}
        entry.parent = above[max(above)] if above and not entry.uri else None
        *way, entry.name = split_path(entry.name, None if entry.uri else separator) or [""]
        above[indent] = branches.add(entry, [Step("", name) for name in way])
    return branches.entries


def _entry(number: int, text: str, numbered: bool) -> Entry:
    if match := _SUBJECT.fullmatch(text):
        terms = [Term(NOTATION, match["notation"])] if match["notation"] else []
        return Entry(number, name=match["name"], uri=without_brackets(match[1]), terms=terms)
    if match := (_NUMBERED if numbered else _CELLS).fullmatch(text):
        return Entry(number, match["code"], match["name"], match.groupdict().get("name_en") or "")
    return Entry(number, name=text)
