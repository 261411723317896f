"""Whatever the bytes, the reader gives values that PostgreSQL can store, or a BadFile."""

import json
import unicodedata
from contextlib import suppress

from hypothesis import given, seed, settings
from hypothesis import strategies as st

from governance.files import BadFile, Problems, Record, cells
from tests.files.support import records, with_sheet_changed, workbook

ROW = '{"code": "T1", "name": "Việt", "provenance": {"a": [1.5, null]}}'
TEXTS = ['code,name\r\nT1,"Việt, ""Nam"""\r\nT2,b\r\n', f"{ROW}\n{ROW}\n", f"[{ROW},\n{ROW}]"]
BOOK = workbook([["code", "name"], ["T1", 0.5], ["T2", "=1+1"]])
TOKENS = [*b'" , ; \\ [ ] { } \\u0000 \\ud800 \\u0301 \xcc\x81 NaN 1e999 \xff \0 < > 9'.split(), b"\r", b"\n", b""]
EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 3), st.sampled_from(TOKENS) | st.binary(max_size=4)), max_size=4
)
FUZZ = settings(max_examples=600, deadline=None, database=None)


def edited(data, edits):
    for position, length, insert in edits:
        start = position % (len(data) + 1)
        data = data[:start] + insert + data[start + length :]
    return data


def assert_storable(value):
    if isinstance(value, str):
        assert b"\0" not in value.encode()
        assert unicodedata.is_normalized("NFC", value)
    elif isinstance(value, dict | list):
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            assert_storable(item)
    else:
        json.dumps(value, allow_nan=False)


def assert_read_or_refused(data, name, **options):
    problems = Problems()
    with problems:
        for record in records(data, name, problems=problems, **options):
            assert_storable(record.values)
    assert all(str(problem).isprintable() for problem in problems.listed)


@seed(1)
@FUZZ
@given(
    data=st.builds(str.encode, st.sampled_from(TEXTS), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])) | st.binary(),
    edits=EDITS,
    name=st.sampled_from(["a.csv", "a.tsv", "a.json", "a.jsonl"]),
    encoding=st.sampled_from([None, None, "cp1258", "utf-16"]),
    required=st.sampled_from([(), ("code",)]),
)
def test_damaged_text_is_read_or_refused(data, edits, name, encoding, required):
    assert_read_or_refused(edited(data, edits), name, encoding=encoding, required=required)


@seed(1)
@settings(FUZZ, max_examples=100)
@given(edits=EDITS)
def test_a_damaged_workbook_is_read_or_refused(edits):
    assert_read_or_refused(edited(BOOK, edits), "a.xlsx")
    assert_read_or_refused(with_sheet_changed(BOOK, lambda xml: edited(xml, edits)), "a.xlsx")


@seed(1)
@FUZZ
@given(value=st.text("0129.,eE+-% '[]{}\"", max_size=12) | st.text() | st.floats() | st.integers() | st.booleans())
def test_any_cell_is_converted_or_refused(value):
    record = Record(1, {"c": value})
    for convert in (cells.text, cells.integer, cells.uuid, cells.json):
        with suppress(BadFile):
            convert(record, "c")
    with suppress(BadFile):
        number = cells.decimal(record, "c", places=4)
        assert number is None or number.as_tuple().exponent == -4
