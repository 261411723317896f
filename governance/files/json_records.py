"""Records from JSON objects, one for each row."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns, Plan, how_to_name, tidy
from governance.files.decoding import FENCE
from governance.files.json_values import parse_json
from governance.files.problems import BadCell, Problems, excerpt
from governance.files.records import Record

_REMEMBERED_SHAPES = 256
_SAMPLED_ROWS = 20


def parse_rows(texts: Iterable[tuple[int, str]], problems: Problems) -> Iterator[tuple[int, Any]]:
    for line, text in texts:
        # Files joined end to end keep each one's byte-order mark.
        text = text.lstrip("\ufeff")
        if not text or text.isspace() or (text[0] == "`" and text.rstrip() == FENCE):
            continue
        try:
            yield line, parse_json(text, line)
        except BadCell as error:
            problems.add(error.problem)


def read_objects(objects: Iterable[tuple[int, Any]], columns: Columns, problems: Problems) -> Iterator[Record]:
    shapes, count = _Shapes(columns), 0
    for count, (line, row) in enumerate(objects, 1):
        try:
            if not isinstance(row, dict):
                raise BadCell(line, None, _("Each row must be a JSON object, written between { and }."))
            yield Record(line, shapes.values(line, row, sample=count <= _SAMPLED_ROWS))
        except BadCell as error:
            problems.add(error.problem)
    if count:
        problems.extend(columns.unmet_choices(None))


def flattened(row: Mapping[str, Any], columns: Columns) -> Mapping[str, Any]:
    """Opens each object that is no field: `{"data": {"text": …}}` gives the column `data.text`."""
    closed = {key for key, value in row.items() if isinstance(value, dict) and value and not columns.knows(key)}
    if not closed or columns.keep_unknown:
        return row
    flat: dict[str, Any] = {}
    for key, value in row.items():
        if key in closed:
            flat |= {f"{key}.{inner}": item for inner, item in value.items() if f"{key}.{inner}" not in row}
        else:
            flat[key] = value
    return flattened(flat, columns)


class _Shape:
    """How to read the rows that have one list of keys."""

    def __init__(self, keys: tuple[str, ...], columns: Columns) -> None:
        self.plan: Plan = columns.plan([tidy(key) for key in keys])
        self.unknown = [key for key in keys if not columns.knows(key)]
        self.as_written = tuple(self.plan.names) == keys and not self.plan.copies
        self.missing = columns.missing(self.plan.fields)
        self.published = False


class _Shapes:
    """Nearly every row has the keys of an earlier one, so each list of keys is planned once."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self._known: dict[tuple[str, ...], _Shape] = {}

    def values(self, line: int, row: Any, *, sample: bool) -> dict[str, Any]:
        shape, report = self._shape(line, row), self.columns.report
        if shape.unknown and any(isinstance(row[key], dict) for key in shape.unknown):
            row = flattened(row, self.columns)
            shape = self._shape(line, row)
        plan = shape.plan
        if not shape.published:
            self.columns.publish(plan)
            shape.published = True
        if sample:
            for header, value in zip(plan.headers, row.values(), strict=True):
                report.sample(header, value)
        if plan.repeated:
            raise BadCell(line, plan.repeated[0], _("The row names this column more than once."))
        if shape.missing:
            cause = _("This required column is missing. The row has: %(found)s.")
            cause %= {"found": excerpt(", ".join(plan.headers), 200)}
            raise BadCell(line, shape.missing[0], f"{cause} {how_to_name(shape.missing[0])}")
        return row if shape.as_written else plan.finish(dict(zip(plan.names, row.values(), strict=True)), report)

    def _shape(self, line: int, row: Mapping[str, Any]) -> _Shape:
        keys = tuple(row)
        if shape := self._known.get(keys):
            return shape
        if len(keys) > limits.COLUMNS:
            raise BadCell(line, None, _("The row has more than %(limit)s columns.") % {"limit": limits.COLUMNS})
        shape = _Shape(keys, self.columns)
        if len(self._known) < _REMEMBERED_SHAPES and sum(map(len, keys)) < 16_384:
            self._known[keys] = shape
        return shape
