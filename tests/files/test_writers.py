import csv
import datetime as dt
import io
import itertools
import unicodedata
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from governance.core.errors import Refusal
from governance.files import cells, download, stream_csv, stream_jsonl
from governance.files.writers import stream_xlsx
from tests.files.support import read, records

TEXT = st.one_of(
    st.text("'=+-@ \t\r\n\",;\\a＝\ufeff\x1a`", max_size=6), st.text(st.characters(codec="utf-8", min_codepoint=1))
).map(lambda text: unicodedata.normalize("NFC", text))
SCALARS = st.none() | st.booleans() | st.integers(-(2**63), 2**63) | st.floats(allow_nan=False, allow_infinity=False)
JSON = st.recursive(SCALARS | TEXT, lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner), max_leaves=6)
ROW = st.fixed_dictionaries(
    {
        "name": TEXT,
        "code": st.uuids(),
        "score": st.decimals(-(10**20), 10**20, places=3) | st.decimals(-1, 1, places=25),
        "count": st.integers(-(2**63), 2**63 - 1),
        "provenance": st.dictionaries(TEXT, JSON, max_size=3),
        "at": st.datetimes(timezones=st.just(dt.UTC)),
    }
)


@pytest.mark.parametrize("format", ["csv", "jsonl"])
@seed(1)
@settings(max_examples=150, deadline=None, database=None)
@given(rows=st.lists(ROW, max_size=3))
def test_an_export_imports_again_without_loss(format, rows):
    response = download("a", format, ["name", "code", "score", "count", "provenance", "at"], rows)
    again = [
        {
            "name": record.values["name"],
            "code": cells.uuid(record, "code"),
            "score": cells.decimal(record, "score"),
            "count": cells.integer(record, "count"),
            "provenance": cells.json(record, "provenance"),
            "at": dt.datetime.fromisoformat(cells.text(record, "at")),
        }
        for record in records(b"".join(response), f"a.{format}")
    ]
    assert again == rows


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", " =1", "＝1", "'=1", "''=1"])
def test_text_that_would_run_as_a_formula_is_escaped_and_comes_back(text):
    data = b"".join(stream_csv(["code"], [[text]]))
    assert list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))) == [["code"], ["'" + text]]
    assert read(data) == [{"code": text}]


def test_numbers_and_harmless_apostrophes_are_not_escaped_but_headers_are():
    data = b"".join(stream_csv(["=a", "b", "c", "d"], [[Decimal("-0.50"), "'s-Hertogenbosch", None, True]]))
    assert data.decode() == "\ufeff'=a,b,c,d\r\n-0.50,'s-Hertogenbosch,,true\r\n"


def test_integers_beyond_64_bits_are_written_whole():
    assert b"".join(stream_jsonl([{"a": 10**30}])) == b'{"a":1' + b"0" * 30 + b"}\n"


@pytest.mark.parametrize("format", ["csv", "jsonl"])
def test_a_download_starts_before_its_rows_end(format):
    assert b"T1" in next(iter(download("a", format, ["code"], itertools.repeat(["T1"]))))


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("labels.csv", 'filename="labels.csv"'),
        ('../a"\r\nSet-Cookie: b', 'filename="a-Set-Cookie-b.csv"'),
        ("", 'filename="export.csv"'),
        ("đề", "filename*=utf-8''%C4%91%E1%BB%81.csv"),
    ],
)
def test_any_name_gives_a_safe_attachment(name, header):
    assert download(name, "csv", ["code"], [])["Content-Disposition"] == f"attachment; {header}"


def test_an_unknown_format_is_refused():
    with pytest.raises(Refusal, match="csv, tsv, jsonl, json, xlsx"):
        download("a", "pdf", ["code"], [])


def test_a_workbooks_columns_are_as_wide_as_their_values_up_to_a_limit():
    rows = [(number, "A title that is longer than its heading", "x" * 500) for number in range(300)]
    saved = b"".join(stream_xlsx(("n", "Title", "Text"), iter(rows)))
    sheet = openpyxl.load_workbook(io.BytesIO(saved)).active
    assert [sheet.column_dimensions[letter].width for letter in "ABC"] == [6, 42, 60]
    assert list(sheet.values)[1:] == rows
