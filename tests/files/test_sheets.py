import datetime as dt
import re
import zipfile

import pytest

from tests.files.support import nfd, problem, read, records, with_sheet_changed, workbook

TABLE = [["code", "name"], ["T1", "a"]]
ROWS = [{"code": "T1", "name": "a"}]


def test_a_sheet_with_a_title_a_margin_and_gaps_reads_like_a_clean_one():
    data = workbook([["Topics"], [], [None, " Code", "NAME"], [None, "T1", nfd("Việt")], [], [None, 7]])
    found = [(record.line, record.values) for record in records(data, "misnamed.csv")]
    assert found == [(4, {"code": "T1", "name": "Việt"}), (6, {"code": 7, "name": ""})]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (0.1 + 0.7, 0.8),
        (dt.date(2026, 1, 2), "2026-01-02"),
        (dt.datetime.fromisoformat("2026-01-02T03:04"), "2026-01-02T03:04:00"),
        (True, True),
        ("'=1+1", "=1+1"),
        ("a_x000D_\nb", "a\r\nb"),
    ],
)
def test_cells_give_what_the_spreadsheet_shows(cell, value):
    assert read(workbook([["code"], [cell]])) == [{"code": value}]


def test_the_visible_sheet_with_the_columns_is_read():
    assert read(workbook([["Read me"]], [["code", "name"], ["old", "b"]], TABLE, hidden=[1])) == ROWS


def test_two_sheets_with_the_columns_are_not_chosen_between():
    assert "Sheet1, Sheet2" in problem(workbook(TABLE, TABLE)).cause


def test_a_wrong_declared_size_loses_no_rows():
    data = with_sheet_changed(workbook(TABLE), lambda xml: xml.replace(b'ref="A1:B2"', b'ref="A1"'))
    assert read(data) == ROWS


def test_a_formula_gives_its_saved_result():
    data = workbook([["code", "score"], ["T1", 1], ["T2", "=1+1"]])
    data = with_sheet_changed(data, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>2</v>", xml))
    assert [row["score"] for row in read(data)] == [1, 2]


@pytest.mark.parametrize(("cell", "cause"), [("=1+1", "no saved result"), ("#N/A", "#N/A"), ("a_x0000_", "NUL")])
def test_a_cell_with_no_usable_value_is_named(cell, cause):
    found = problem(workbook([["code", "score"], ["T1", cell]]))
    assert (found.line, found.column, cause in found.cause) == (2, "score", True)


def test_a_zip_bomb_is_refused():
    data = with_sheet_changed(workbook(TABLE), lambda xml: xml + b" " * 12_000_000)
    assert "too large to unpack" in problem(data).cause


def test_one_huge_row_is_refused_however_it_is_packed():
    def widen(xml):
        return xml.replace(b"</row>", b"<c/>" * 5_000_000 + b"</row>", 1)

    assert "row too large" in problem(with_sheet_changed(workbook(TABLE), widen, zipfile.ZIP_STORED)).cause


def test_xml_entities_are_refused():
    data = with_sheet_changed(workbook(TABLE), lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml)
    assert "EntitiesForbidden" in problem(data).cause


def test_an_impossible_row_number_is_refused():
    data = with_sheet_changed(workbook(TABLE), lambda xml: xml.replace(b'<row r="2"', b'<row r="9999999999"'))
    assert "more than 1048576 rows" in problem(data).cause


def test_a_cut_off_workbook_is_called_damaged():
    assert "damaged" in problem(workbook(TABLE)[:900]).cause
