"""Records from JSON texts, each of which should be one object."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.columns import Columns
from governance.files.decoding import FENCE
from governance.files.json_values import parse_json
from governance.files.problems import BadCell, Problems
from governance.files.records import Record


def read_objects(texts: Iterable[tuple[int, str]], columns: Columns, problems: Problems) -> Iterator[Record]:
    # Nearly every row has the keys of an earlier one, so each list of keys is checked once.
    shapes: dict[tuple[str, ...], tuple[str, ...] | None] = {}
    for line, text in texts:
        # Files joined end to end keep each one's byte-order mark.
        text = text.lstrip("\ufeff")
        if not text or text.isspace() or (text[0] == "`" and text.rstrip() == FENCE):
            continue
        try:
            values = parse_json(text, line)
            if not isinstance(values, dict):
                raise BadCell(line, None, _("Each row must be a JSON object, written between { and }."))
            keys = tuple(values)
            try:
                names = shapes[keys]
            except KeyError:
                names = _renamed(line, keys, columns)
                if len(shapes) < 256 and sum(map(len, keys)) < 4096:
                    shapes[keys] = names
        except BadCell as error:
            problems.add(error.problem)
        else:
            yield Record(line, dict(zip(names, values.values(), strict=True)) if names else values)


def _renamed(line: int, keys: tuple[str, ...], columns: Columns) -> tuple[str, ...] | None:
    """The keys' column names, or None where they are the same."""
    if len(keys) > limits.COLUMNS:
        raise BadCell(line, None, _("The row has more than %(limit)s columns.") % {"limit": limits.COLUMNS})
    names: dict[str, None] = {}
    for name in map(columns.name, keys):
        if name in names:
            raise BadCell(line, name, _("The row names this column more than once."))
        names[name] = None
    if missing := columns.missing(names):
        raise BadCell(line, missing[0], _("This required column is missing."))
    return None if tuple(names) == keys else tuple(names)
