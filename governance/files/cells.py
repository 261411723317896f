"""Typed values from a record, the same whichever format it came from.

Each converter gives None for an absent or empty cell, unless it is `required`, and raises BadCell for a bad one.
"""

from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, Literal, overload
from uuid import UUID

from django.utils.translation import gettext as _

from governance.files.json_values import parse_json
from governance.files.number_formats import ShownNumber
from governance.files.numerals import readings
from governance.files.problems import BadCell, excerpt
from governance.files.records import Record

Bound = Decimal | int | None

_WIDE = Context(prec=2000, rounding=ROUND_HALF_UP)
_EXACT_FLOATS = 2**53


@overload
def text(
    record: Record, column: str, *, required: Literal[True], max_length: int | None = None, strip: bool = True
) -> str: ...
@overload
def text(
    record: Record, column: str, *, required: bool = False, max_length: int | None = None, strip: bool = True
) -> str | None: ...
def text(
    record: Record, column: str, *, required: bool = False, max_length: int | None = None, strip: bool = True
) -> str | None:
    """A number counts as text, because a spreadsheet turns the code 1042 into one."""
    value = _cell(record, column, required, strip)
    if value is None:
        return None
    if isinstance(value, ShownNumber):
        value = value.shown
    elif not isinstance(value, str):
        if isinstance(value, dict | list):
            raise _bad(record, column, _("“%(value)s” is a list or an object, where text is expected."))
        whole = isinstance(value, float) and value.is_integer() and abs(value) < _EXACT_FLOATS
        value = str(int(value) if whole else value).lower()
    if max_length is not None and len(value) > max_length:
        cause = _("“%(value)s” has %(length)s characters; at most %(limit)s are allowed.")
        raise _bad(record, column, cause, length=len(value), limit=max_length)
    return value


def decimal(
    record: Record,
    column: str,
    *,
    required: bool = False,
    minimum: Bound = None,
    maximum: Bound = None,
    places: int | None = None,
) -> Decimal | None:
    """The bounds also settle a doubt: with a maximum of 1, "1,000" can only be one. `places` rounds half up."""
    value = _cell(record, column, required)
    if value is None:
        return None
    if isinstance(value, str):
        numbers = readings(value, decimal_comma=record.decimal_comma)
    else:
        numbers = [Decimal(str(value))] if type(value) in (int, float, Decimal, ShownNumber) else []
    if not numbers or not numbers[0].is_finite():
        raise _bad(record, column, _("“%(value)s” is not a number."))
    if minimum is not None and not (numbers := [number for number in numbers if number >= minimum]):
        raise _bad(record, column, _("%(value)s is below the minimum, %(limit)s."), limit=minimum)
    if maximum is not None and not (numbers := [number for number in numbers if number <= maximum]):
        raise _bad(record, column, _("%(value)s is above the maximum, %(limit)s."), limit=maximum)
    if len(numbers) > 1:
        cause = _("“%(value)s” could have decimals or thousands. Write %(decimals)s0 or %(thousands)s.")
        raise _bad(record, column, cause, decimals=numbers[0], thousands=numbers[1])
    return numbers[0] if places is None else numbers[0].quantize(Decimal(1).scaleb(-places), context=_WIDE)


def integer(
    record: Record, column: str, *, required: bool = False, minimum: int = -(2**63), maximum: int = 2**63 - 1
) -> int | None:
    """The default bounds are those of a bigint."""
    number = decimal(record, column, required=required, minimum=minimum, maximum=maximum)
    if number is None:
        return None
    if number != int(number):
        raise _bad(record, column, _("“%(value)s” is not a whole number."))
    if isinstance(record.values[column], float) and abs(number) >= _EXACT_FLOATS:
        raise _bad(record, column, _("%(value)s has lost its last digits. Write it as text."))
    return int(number)


def uuid(record: Record, column: str, *, required: bool = False) -> UUID | None:
    value = _cell(record, column, required)
    if value is None:
        return None
    digits = str(value).lower().removeprefix("urn:uuid:").strip("{}").replace("-", "")
    # UUID() alone would also take signs, spaces and underscores.
    if len(digits) != 32 or digits.strip("0123456789abcdef"):
        raise _bad(record, column, _("“%(value)s” is not a UUID."))
    return UUID(digits)


def json(record: Record, column: str, *, required: bool = False, expect: type[dict | list] | None = None) -> Any:
    """Text is parsed as JSON; a value that a JSON file has already given is kept. `expect` is dict or list."""
    value = _cell(record, column, required)
    if isinstance(value, str):
        value = parse_json(value, record.line, column)
    if value is None and required:
        raise _empty(record, column)
    if value is None or expect is None or isinstance(value, expect):
        return value
    cause = _("“%(value)s” is not a JSON object.") if expect is dict else _("“%(value)s” is not a JSON list.")
    raise _bad(record, column, cause)


def nested(record: Record, column: str) -> dict[str, Any]:
    """An object given as JSON in `provenance`, as plain columns such as `provenance.source`, or partly as each."""
    merged = dict(json(record, column, expect=dict) or {})
    prefix = column + "."
    for name in record.values:
        value = _cell(record, name, required=False) if name.startswith(prefix) else None
        if value is not None and merged.setdefault(name.removeprefix(prefix), value) != value:
            raise _bad(record, name, _("“%(value)s” differs from the value given in column %(other)s."), other=column)
    return merged


def _cell(record: Record, column: str, required: bool, strip: bool = True) -> Any:
    value = record.values.get(column)
    if isinstance(value, str):
        value = (value.strip() if strip else value) or None
    if value is None and required:
        raise _empty(record, column)
    return value


def _empty(record: Record, column: str) -> BadCell:
    return BadCell(record.line, column, _("A value is required."))


def _bad(record: Record, column: str, cause: str, **parts: object) -> BadCell:
    return BadCell(record.line, column, cause % {"value": excerpt(record.values[column]), **parts})
