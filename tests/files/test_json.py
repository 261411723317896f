import json

import pytest

from tests.files.support import nfd, problem, read, records, refusal

ROWS = [{"code": "T1", "provenance": {"nguồn": ["Việt"]}}, {"code": "T2", "score": 0.5}]
LINES = "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in ROWS)
SAVED = {
    "lines": LINES,
    "carriage returns": LINES.replace("\n", "\r"),
    "blank lines": "\n" + LINES.replace("\n", "\n \r\n"),
    "joined files": "\ufeff" + LINES.replace("\n", "\n\ufeff"),
    "key case": LINES.replace('"code"', '" Code "'),
    "decomposed": nfd(LINES),
    "decomposed and escaped": "\n".join(json.dumps(json.loads(line)) for line in nfd(LINES).splitlines()),
    "array": json.dumps(ROWS),
    "indented array": json.dumps(ROWS, indent=2),
    "indented objects": "\n".join(json.dumps(row, indent=2) for row in ROWS),
    "fenced lines": f"```json\n{LINES}```\n",
    "fenced array": f"```json\n{json.dumps(ROWS)}\n```\n",
}


@pytest.mark.parametrize("name", ["a.jsonl", "a.json", "a.csv", "upload"])
@pytest.mark.parametrize("form", SAVED)
def test_json_is_told_by_its_content(form, name):
    assert read(SAVED[form], name) == ROWS


def test_a_table_with_a_json_name_is_a_table():
    assert read("code,name\nT1,a\n", "a.json") == [{"code": "T1", "name": "a"}]


def test_unicode_line_separators_do_not_end_a_line():
    assert read('{"code": "a\u2028b\x85c"}', "a.jsonl") == [{"code": "a\u2028b\x85c"}]


def test_text_that_only_looks_like_an_escape_is_kept():
    assert read(r'{"code": "\\u0000 \u0022"}', "a.jsonl") == [{"code": '\\u0000 "'}]


@pytest.mark.parametrize("wrap", ["{0}\n{1}\n{0}\n", "[{0},\n{1},\n{0}]"])
@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        ('{"code": "a", "score": NaN}', "score", "NaN"),
        ('{"code": "a", "score": -Infinity}', "score", "Infinity"),
        ('{"code": "a", "score": 1e999}', "score", "too large"),
        pytest.param('{"code": "a", "score": ' + "9" * 5000 + "}", "score", "too large", id="digits"),
        (r'{"code": "a", "provenance": {"a": ["\u0000"]}}', "provenance", "NUL"),
        (r'{"code": "\ud800"}', "code", "surrogate"),
        ('{"code": "a", "code": "b"}', "code", "more than once"),
        ('{"code": "a", "Code": "b"}', "code", "more than once"),
        ('{"code": "a", "provenance": {"a": 1, "a": 2}}', "provenance", "more than once"),
        ('{"name": "a"}', "code", "required"),
        ("[1]", None, "JSON object"),
        ('{"code": ' + "[" * 32 + "]" * 32 + "}", "code", "nested more than 32"),
    ],
)
def test_a_bad_row_is_named_and_the_read_goes_on(wrap, row, column, cause):
    reading = records(wrap.format('{"code": "T1"}', row), "a.json")
    assert [next(reading).line, next(reading).line] == [1, 3]
    found = problem(wrap.format('{"code": "T1"}', row), "a.json")
    assert (found.line, found.column) == (2, column)
    assert cause in found.cause


def test_broken_lines_are_all_reported():
    error = refusal('{"code": \n{"code": "T1"}\nhello\n', "a.jsonl")
    assert [(found.line, "not valid JSON" in found.cause) for found in error.problems] == [(1, True), (3, True)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ('[{"code": 1},\n{"code": 2}', "ends before"),
        ('[{"code": 1}\n{"code": 2}]', "comma is missing"),
        ('[{"code": 1}]\n[{"code": 2}]', "follows the end"),
        ('[{"code":\n oops}]', "not valid JSON"),
    ],
)
def test_a_broken_array_says_where(data, cause):
    found = problem(data, "a.json")
    assert (found.line, cause in found.cause) == (2, True)


def test_an_array_longer_than_the_window_keeps_its_rows_and_lines():
    rows = [{"code": index, "name": "ệ" * 997} for index in range(5000)]
    data = "[\r\n" + ",\r\n".join(json.dumps(row, ensure_ascii=False) for row in rows) + "]"
    assert [(record.line, record.values) for record in records(data, "a.json")] == list(enumerate(rows, 2))
