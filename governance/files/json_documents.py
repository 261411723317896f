"""Finds the rows in a file that is one JSON object: in a list that it wraps, or one under each of its keys."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns
from governance.files.json_records import flattened, parse_rows
from governance.files.json_stream import Window
from governance.files.json_values import parse_json
from governance.files.problems import BadFile, Problems, excerpt, unreadable

# A list under one of these keys holds the rows, even if the object around it could pass for a row.
_WRAPPERS = frozenset({"data", "rows", "records", "items", "documents", "docs"})
_EXAMINED_MEMBERS = 50
_DEEPEST_WRAPPER = 3

Path = tuple[str, ...]


@dataclass(frozen=True)
class _Member:
    """`value` is a list's first item if `is_list`, and otherwise the whole value."""

    path: Path
    value: Any
    is_list: bool


def document_rows(
    pieces: Callable[[], Iterator[str]], columns: Columns, problems: Problems, *, may_be_keyed: bool
) -> Iterator[tuple[int, Any]] | None:
    """None unless the file is one object that holds rows. `pieces()` gives the file's text from its start."""
    try:
        only = _only_object(Window(pieces()))
        members = _examine(Window(pieces()), columns) if only is not None else []
    except BadFile:
        return None
    lists = [member for member in members if member.is_list and isinstance(member.value, dict)]
    fitting = [member for member in lists if _fits(member.value, columns)]
    if only and _fits(only, columns):
        fitting = lists = [member for member in fitting if member.path[-1] in _WRAPPERS and columns.required]
    elif not fitting and may_be_keyed and _is_keyed(members, columns):
        return _keyed_rows(Window(pieces()), columns, problems)
    if fitting or len(lists) == 1:
        return parse_rows(_wrapped_rows(Window(pieces()), (fitting or lists)[0].path, columns), problems)
    return None


def _only_object(window: Window) -> dict[str, Any] | None:
    """The file's one object; an empty one if it is too long to be a row; None if more objects follow."""
    try:
        line, text = window.value()
    except BadFile:
        return {} if len(window.text) > limits.ROW_CHARACTERS else None
    return None if window.peek() else parse_json(text, line)


def _fits(row: dict[str, Any], columns: Columns) -> bool:
    return columns.likeness(list(flattened(row, columns)))[0]


def _examine(window: Window, columns: Columns) -> list[_Member]:
    found = []
    for member in _members(window, ()):
        found.append(member)
        is_rows = member.is_list and isinstance(member.value, dict) and _fits(member.value, columns)
        if is_rows or len(found) >= _EXAMINED_MEMBERS:
            break
    return found


def _members(window: Window, path: Path) -> Iterator[_Member]:
    for key in window.members():
        if window.peek() == "[":
            items = window.items()
            line, text = next(items, (0, "null"))
            yield _Member((*path, key), parse_json(text, line), is_list=True)
            for _item in items:
                pass
        elif window.peek() == "{" and len(path) < _DEEPEST_WRAPPER:
            yield _Member((*path, key), {}, is_list=False)
            yield from _members(window, (*path, key))
        else:
            line, text = window.value()
            yield _Member((*path, key), parse_json(text, line), is_list=False)


def _is_keyed(members: list[_Member], columns: Columns) -> bool:
    layout, top = columns.layout, [member for member in members if len(member.path) == 1]
    if not (layout.key_field and top):
        return False
    if layout.value_field:
        return all(member.is_list or isinstance(member.value, dict) for member in top)
    named = any(len(member.path) == 2 and columns.knows(member.path[1]) for member in members)
    return named and all(isinstance(member.value, dict) and not member.is_list for member in top)


def _keyed_rows(window: Window, columns: Columns, problems: Problems) -> Iterator[tuple[int, Any]]:
    key_field, value_field = str(columns.layout.key_field), columns.layout.value_field
    for key in window.members():
        for line, value in parse_rows([window.value()], problems):
            if value_field and not (isinstance(value, dict) and _fits({key_field: key} | value, columns)):
                value = {value_field: value}
            if isinstance(value, dict) and key_field not in columns.plan(list(value)).fields:
                value = {key_field: key} | value
            yield line, value
    _check_end(window)


def _wrapped_rows(window: Window, path: Path, columns: Columns) -> Iterator[tuple[int, str]]:
    columns.report.note(_("The rows were read from the list “%(key)s”.") % {"key": excerpt(".".join(path))})
    yield from _descend(window, path, (), columns)
    _check_end(window)


def _descend(window: Window, path: Path, here: Path, columns: Columns) -> Iterator[tuple[int, str]]:
    for key in window.members():
        below = (*here, key)
        if below == path:
            yield from window.items()
        elif below == path[: len(below)]:
            yield from _descend(window, path, below, columns)
        else:
            columns.report.skip(".".join(below))
            for _item in window.items() if window.peek() == "[" else [window.value()]:
                pass


def _check_end(window: Window) -> None:
    if window.peek():
        raise unreadable(_("More text follows the end of the JSON object."), window.line)
