"""Topics from JSON: a list of them, one under each key, in a wrapper, or each holding its children."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from governance.files import BadCell, FileReport, Problems, ReadOptions, Record, limits, map_objects
from governance.files.columns import Columns, header_key
from governance.files.json_records import flattened, parse_rows
from governance.files.json_stream import split_values
from governance.files.json_values import parse_json
from governance.files.problems import BadFile
from governance.topics.vocabularies import lists, tables
from governance.topics.vocabularies.entries import Entry, limited, separator_of
from governance.topics.vocabularies.layout import LAYOUT, NAMING_FIELDS

CHILDREN = {"children", "child", "subtopics", "subcategories", "subs", "items", "nodes", "terms", "topics", "narrower"}
WRAPPERS = {
    *CHILDREN,
    "data",
    "results",
    "records",
    "concepts",
    "categories",
    "labels",
    "tags",
    "vocabulary",
    "taxonomy",
}
_STRING_OR_OBJECT = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|\{')
_LANGUAGE = re.compile(r"[a-z]{2,3}(-[A-Za-z0-9]{2,8})*")


@dataclass(slots=True)
class Node:
    """A topic's own keys. `given` are values by field that the file's shape gives, for those that the keys lack."""

    line: int
    inside: int | None
    values: dict[str, Any]
    given: dict[str, Any]


def entries(text: str, options: ReadOptions, report: FileReport, problems: Problems) -> list[Entry]:
    walk = Walk(Columns(LAYOUT, options, FileReport()), report)
    nodes = list(limited(walk.document(text, problems)))
    return _without_pointers(tables.entries(_records(nodes, options, report, problems), report, problems))


def _without_pointers(found: list[Entry]) -> list[Entry]:
    """A bare text among a topic's children is a new topic's name, unless it is the code of another."""
    codes, kept = {entry.code for entry in found} - {""}, []
    for entry in found:
        if entry.parent and not entry.code and entry.name in codes:
            entry.parent.narrower.append(entry.name)
        else:
            kept.append(entry)
    return kept


def _records(
    nodes: list[Node], options: ReadOptions, report: FileReport, problems: Problems
) -> Iterator[tuple[Record, int | None]]:
    """One for each node, in order, even where its keys were refused."""
    read: list[dict[str, Any]] = []

    def objects() -> Iterator[tuple[int, Any]]:
        for node in nodes:
            read.append({})
            if node.values:
                yield node.line, node.values

    layout = replace(LAYOUT, required=())
    for record in map_objects(objects(), layout=layout, options=options, report=report, problems=problems):
        read[-1] = record.values
    for node, values in zip(nodes, read, strict=True):
        present = {name: value for name, value in values.items() if value not in (None, "")}
        yield Record(node.line, node.given | present), node.inside


class Walk:
    def __init__(self, columns: Columns, report: FileReport) -> None:
        self.columns, self.report = columns, report
        self.lines: dict[int, int] = {}
        self.count = 0
        self.chosen = {header_key(header): name for name, headers in columns.chosen.items() for header in headers}

    def document(self, text: str, problems: Problems) -> Iterator[Node]:
        try:
            value = parse_json(text, 1)
        except BadCell as whole:
            # JSON Lines, or a list with a slip in it, which the reader of rows can place or forgive.
            try:
                rows = list(limited(parse_rows(split_values(iter([text])), problems)))
            except BadFile as error:
                raise (whole if len(text) > limits.ROW_CHARACTERS else error) from None
            for line, row in rows:
                yield from self.visit([row], line, None)
        else:
            self._number(value, _object_lines(text))
            yield from self.visit(value, 1, None, top=True)

    def visit(self, value: Any, line: int, inside: int | None, *, top: bool = False) -> Iterator[Node]:
        line = self.lines.get(id(value), line)
        if isinstance(value, list):
            for item in value:
                if self._is_row(item):
                    yield from self._topic(item, self.lines.get(id(item), line), inside, "")
                else:
                    yield from self.visit(item, line, inside)
        elif not isinstance(value, dict):
            if value is not None:
                is_path = inside is None and separator_of([str(value)], lists.SEPARATORS)
                yield self._node(line, inside, {}, {"path" if is_path else "name": value})
        elif self._is_topic(value) and not (top and self._is_heading(value)):
            yield from self._topic(value, line, inside, "")
        elif wrapped := self._wrapped(value, top):
            for name in value.keys() - wrapped:
                self.report.skip(name)
            for name in wrapped:
                yield from self.visit(value[name], line, inside, top=top)
        else:
            yield from self._keyed(value, line, inside)

    def _topic(self, value: dict[str, Any], line: int, inside: int | None, key: str) -> Iterator[Node]:
        own: dict[str, Any] = {}
        children, position = [], self.count
        for name, item in value.items():
            if self._holds_children(name, item):
                children.append(item)
            elif self._is_by_language(name, item):
                own |= {f"{name}@{language}": text for language, text in item.items()}
            else:
                own[name] = item
        named_by_key = key and not (self._is_topic(value) or key in value.values())
        yield self._node(line, inside, own, {"name" if named_by_key or " " in key else "code": key} if key else {})
        for item in children:
            yield from self.visit(item, line, position)

    def _keyed(self, value: dict[str, Any], line: int, inside: int | None) -> Iterator[Node]:
        """A key is the code of the topic or the name under it. Otherwise it is itself a name, above what it holds."""
        for key, item in value.items():
            if isinstance(item, str) and item:
                yield self._node(
                    line, inside, {}, {"name": key, "description": item} if " " in key else {"code": key, "name": item}
                )
            elif isinstance(item, dict) and any(self._field(name) or header_key(name) in CHILDREN for name in item):
                yield from self._topic(item, self.lines.get(id(item), line), inside, key)
            elif isinstance(item, int) and not isinstance(item, bool):
                yield self._node(line, inside, {}, {"name": key, "code": item})
            else:
                position = self.count
                yield self._node(line, inside, {}, {"name": key})
                if isinstance(item, dict | list):
                    yield from self.visit(item, line, position)

    def _node(self, line: int, inside: int | None, values: dict[str, Any], given: dict[str, Any]) -> Node:
        self.count += 1
        return Node(line, inside, values, given)

    def _field(self, key: str) -> str | None:
        meaning = self.columns.meaning(key)
        return self.chosen.get(header_key(key)) or (meaning[0] if meaning else None)

    def _has(self, value: dict[str, Any], fields: tuple[str, ...]) -> bool:
        return any(
            self._field(key) in fields and (not isinstance(item, dict | list) or self._is_by_language(key, item))
            for key, item in flattened(value, self.columns).items()
        )

    def _is_row(self, item: Any) -> bool:
        """An object in a list is meant as a topic if it has any plain value, even where no key gives a name."""
        return isinstance(item, dict) and any(not isinstance(value, dict | list | None) for value in item.values())

    def _is_topic(self, value: Any) -> bool:
        return isinstance(value, dict) and self._has(value, NAMING_FIELDS)

    def _is_by_language(self, key: str, item: Any) -> bool:
        return (
            isinstance(item, dict)
            and all(_LANGUAGE.fullmatch(language) and not isinstance(text, dict) for language, text in item.items())
            and "id" not in item
            and self._field(f"{key}@en") is not None
        )

    def _holds_children(self, key: str, item: Any) -> bool:
        if not isinstance(item, dict | list):
            return False
        field = self._field(key) or "narrower"
        if field != "narrower" and not field.startswith("level_"):
            return False
        if any(map(self._is_topic, item.values() if isinstance(item, dict) else item)):
            return True
        return header_key(key) in CHILDREN - {"narrower"}

    def _is_heading(self, value: dict[str, Any]) -> bool:
        """Whether the outermost object only names the vocabulary: it has no code, while the topics in it do."""
        held = [item for key, item in value.items() if self._holds_children(key, item)]
        inner = [each for item in held for each in (item.values() if isinstance(item, dict) else item)]
        coded = any(isinstance(each, dict) and self._has(each, ("code", "uri")) for each in inner)
        return coded and not self._has(value, ("code", "uri"))

    def _wrapped(self, value: dict[str, Any], top: bool) -> list[str]:
        """The keys under which a wrapper holds its topics."""
        containers = [key for key, item in value.items() if isinstance(item, dict | list) and item]
        if named := [key for key in containers if key.lower() in WRAPPERS and (top or len(value) == 1)]:
            return named
        held = [key for key in containers if self._holds_children(key, value[key]) and not self._is_topic(value[key])]
        return held if top and len(held) == 1 and (key := held[0]) == key[0].lower() + key[1:] else []

    def _number(self, value: Any, lines: Iterator[int]) -> None:
        """Objects are met here in the order in which the text opens them."""
        if isinstance(value, dict):
            self.lines[id(value)] = next(lines)
        for item in value.values() if isinstance(value, dict) else value:
            if isinstance(item, dict | list):
                self._number(item, lines)


def _object_lines(text: str) -> Iterator[int]:
    line, counted = 1, 0
    for match in _STRING_OR_OBJECT.finditer(text):
        if match[0] == "{":
            line, counted = line + text.count("\n", counted, match.start()), match.start()
            yield line
