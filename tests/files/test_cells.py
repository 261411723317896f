from decimal import Decimal
from uuid import UUID

import pytest

from governance.files import BadCell, Record, cells
from tests.files.support import records

ID = "0a1b2c3d-0000-4000-8000-00000000beef"


@pytest.mark.parametrize(
    ("convert", "value", "options", "expected"),
    [
        (cells.text, " a\u00a0", {}, "a"),
        (cells.text, " a ", {"strip": False}, " a "),
        (cells.text, 1042.0, {}, "1042"),
        (cells.decimal, "0,349", {}, Decimal("0.349")),
        (cells.decimal, 0.7, {}, Decimal("0.7")),
        (cells.decimal, "7E-01", {}, Decimal("0.7")),
        (cells.decimal, "70 %", {}, Decimal("0.7")),
        (cells.decimal, "０．７", {}, Decimal("0.7")),
        (cells.decimal, "1.234,5", {}, Decimal("1234.5")),
        (cells.decimal, "−1\u00a0234", {}, Decimal(-1234)),
        (cells.decimal, "1,000", {"maximum": 1}, Decimal(1)),
        (cells.decimal, "0.69995", {"places": 4}, Decimal("0.7")),
        (cells.integer, "12.0", {}, 12),
        (cells.integer, 0, {"required": True}, 0),
        (cells.uuid, "{" + ID.upper() + "}", {}, UUID(ID)),
        (cells.json, '{"a": "e\\u0301"}', {"expect": dict}, {"a": "é"}),
        (cells.json, [1], {"expect": list}, [1]),
    ],
)
def test_a_cell_is_converted(convert, value, options, expected):
    assert convert(Record(7, {"c": value}), "c", **options) == expected


@pytest.mark.parametrize(
    ("convert", "value", "options", "cause"),
    [
        (cells.text, "abcd", {"max_length": 3}, "4 characters; at most 3"),
        (cells.text, ["a"], {}, "text is expected"),
        (cells.decimal, "NaN", {}, "not a number"),
        (cells.decimal, "1_0", {}, "not a number"),
        (cells.decimal, True, {}, "not a number"),
        (cells.decimal, "1e999999999", {}, "not a number"),
        (cells.decimal, "1,234", {}, "Write 1.2340 or 1234"),
        (cells.decimal, "-0.1", {"minimum": 0}, "below the minimum"),
        (cells.integer, "1.5", {}, "not a whole number"),
        (cells.integer, "9" * 30, {}, "above the maximum"),
        (cells.integer, 1.2e18, {}, "lost its last digits"),
        (cells.uuid, "+" + ID[1:], {}, "not a UUID"),
        (cells.json, "{'a': 1}", {}, "not valid JSON"),
        (cells.json, "[]", {"expect": dict}, "not a JSON object"),
        (cells.json, "null", {"required": True}, "required"),
    ],
)
def test_a_bad_cell_names_line_column_and_cause(convert, value, options, cause):
    with pytest.raises(BadCell, match=f"^Line 7, column c: .*{cause}"):
        convert(Record(7, {"c": value}), "c", **options)


@pytest.mark.parametrize("convert", [cells.text, cells.decimal, cells.integer, cells.uuid, cells.json])
@pytest.mark.parametrize("values", [{}, {"c": None}, {"c": " "}])
def test_an_empty_cell_is_none_unless_required(convert, values):
    assert convert(Record(1, values), "c") is None
    with pytest.raises(BadCell, match="required"):
        convert(Record(1, values), "c", required=True)


def test_semicolons_make_the_comma_the_decimal_mark():
    comma, point = records("code;score\nT1;1,234\nT2;1.234\n")
    assert cells.decimal(comma, "score") == Decimal("1.234")
    with pytest.raises(BadCell, match="decimals or thousands"):
        cells.decimal(point, "score")


def test_plain_columns_join_the_object_that_they_belong_to():
    values = {"p": '{"a": "1"}', "p.b": " 2", "p.c": "", "pb": "3"}
    assert cells.nested(Record(1, values), "p") == {"a": "1", "b": "2"}
    with pytest.raises(BadCell, match=r"column p\.a: .*differs"):
        cells.nested(Record(1, values | {"p.a": "9"}), "p")


def test_a_message_shows_a_value_short_and_without_control_characters():
    with pytest.raises(BadCell) as caught:
        cells.uuid(Record(1, {"c": "\x1b[2J" + "x" * 5000}), "c")
    assert str(caught.value).isprintable()
    assert len(str(caught.value)) < 120
