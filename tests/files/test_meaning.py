"""Columns by meaning, and a report of all that was not read."""

import io
import json
import zipfile

import openpyxl
import pytest

from governance.files import BadFile, Field, FileReport, Layout, ReadOptions, cells, read_file, stream_xlsx
from tests.files.support import workbook

LAYOUT = Layout(
    [
        Field("code", headers=["id", "mã"]),
        Field("name", headers=["tên"]),
        Field("text", headers=["body"], fallback=True),
    ],
    required=["code"],
    key_field="code",
)


def read(data, name="a.csv", **options):
    """The rows as tuples of their filled cells' text, and the report."""
    stream, report = io.BytesIO(data.encode() if isinstance(data, str) else data), FileReport()
    records = read_file(stream, name=name, layout=LAYOUT, options=ReadOptions(**options), report=report)
    rows = [tuple(filter(None, (cells.text(record, field.name) for field in LAYOUT.fields))) for record in records]
    return rows, report


def sheet(rows, change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(rows)))
    change(book.active)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def archive(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as packed:
        for name, data in parts.items():
            packed.writestr(name, data)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("data", "rows", "unread"),
    [
        ("MÃ (bắt buộc),Tên*,Ghi chú,Ghi chú\n1,a,b,c\n", [("1", "a")], ["Ghi chú"]),
        ("id,code\n1,A\n", [("A",)], ["id"]),
        ("id,text,body\n1,,b\n", [("1", "b")], []),
        ("id,text,body\n1,a,b\n", [("1", "a")], ["body"]),
        ("id,,name\n1,x,a\n", [("1", "a")], ["#2"]),
        ("id,type,other\n1,id,name\n2,a,b\n", [("1",), ("2",)], ["other", "type"]),
        ("id,123\nname,Export\nid,name\n1,a\n", [("1", "a")], []),
        ("Group\t\tMore\nid\tname\t\n1\ta\tx\n", [("1", "a")], ["More"]),
        ("id,name\n1,NULL\nNULL,\\N\nid,name\n3,NA\n", [("1",), ("NULL",), ("3", "NA")], []),
        ('"id","name"\n"1",NA\n', [("1",)], []),
        ('{"id": 1, "data": {"text": "a", "more": {"x": 1}}}', [("1", "a")], ["data.more.x"]),
        (
            '{"meta": {"v": 9}, "hits": {"total": 1, "hits": [{"id": 1}]}, "n": 7}',
            [("1",)],
            ["hits.total", "meta", "n"],
        ),
        ('{"id": "export", "data": [{"id": 1}, {"id": 2}]}', [("1",), ("2",)], ["id"]),
        ('{"id": 1, "notes": [{"id": 2}]}', [("1",)], ["notes"]),
        ('{"A": {"name": "a"}, "B": {"name": "b", "n": 1}}', [("A", "a"), ("B", "b")], ["n"]),
    ],
)
def test_columns_are_found_by_meaning_and_the_rest_are_named(data, rows, unread):
    found, report = read(data)
    assert (found, report.unread) == (rows, unread)


def test_a_wrapped_list_streams_past_the_length_of_a_row():
    rows, report = read(json.dumps({"rows": [{"id": number, "name": "x" * 999} for number in range(1500)], "next": 1}))
    assert (len(rows), report.unread) == (1500, ["next"])


def test_a_row_of_data_is_never_taken_for_the_header():
    with pytest.raises(BadFile, match=r"Line 1.*The header has: ref, table, column"):
        read("ref,table,column\nC1,users,email\nC2,users,id\nC3,orders,total\n")
    with pytest.raises(BadFile, match=r"Line 3.*The header has: Nummer, Titel"):
        read("A list, of things\n\nNummer;Titel\n1;a\n2;b\n")


def test_chosen_columns_win_and_may_serve_twice():
    assert read("id,name,x\n1,a,b\n", columns={"code": "X", "text": "x", "name": ""})[0] == [("b", "b")]
    assert read("id,code\n1,A\n", skipped=["code"])[0] == [("1",)]
    assert read("1;a\n2;b\n", no_header=True, columns={"code": "1", "name": "2"})[0] == [("1", "a"), ("2", "b")]
    for data in ("id\n1\n", '{"id": 1}'):
        with pytest.raises(BadFile, match="no column “Titel”"):
            read(data, columns={"name": "Titel"})


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        ('1\t"Open\n2\tPlain\n3\tA 5"\n', [("1", '"Open'), ("2", "Plain"), ("3", 'A 5"')]),
        ('1\t"Open\n2\t"Also\n', [("1", '"Open'), ("2", '"Also')]),
        ('1\t"\n2\t"\n', [("1", '"'), ("2", '"')]),
        ('1\t"Two\nlines, ""quoted"""\n2\t"a\tb"\n', [("1", 'Two\nlines, "quoted"'), ("2", "a\tb")]),
        ('1\t"def f():\n\treturn"\n', [("1", "def f():\n\treturn")]),
    ],
)
def test_a_quote_in_tsv_swallows_no_row(body, rows):
    assert read(f"id\tname\n{body}", "a.tsv")[0] == rows


def test_a_code_is_what_its_cell_shows():
    shown = {"001": (1, "000"), "1.10": (1.1, "0.00"), "ID-07": (7, '"ID-"00'), "01-02": (102, "00\\-00")}
    shown |= {"1234": (1234, "00"), "1.25": (1.25, "0.0"), "5000": (5000, "#,##0"), "0.5": (0.5, "0%")}

    def format_cells(active):
        for line, (_value, number_format) in enumerate(shown.values(), 2):
            active.cell(line, 1).number_format = number_format

    data = sheet([["id"], *([value] for value, _format in shown.values())], format_cells)
    assert read(data)[0] == [(text,) for text in shown]


def test_a_merged_cell_counts_for_each_of_its_rows_and_hidden_rows_are_reported():
    def merge(active):
        for cell_range in ("A1:A2", "B1:B2", "B3:B5"):
            active.merge_cells(cell_range)
        active.row_dimensions[4].hidden = True
        active.parent.create_sheet("Notes")["A1"] = "More"

    rows, report = read(sheet([["id", "name"], [], ["1", "a"], ["2"], ["3"], ["4", None, "a remark"]], merge))
    assert rows == [("1", "a"), ("2", "a"), ("3", "a"), ("4",)]
    assert report.warnings() == [
        "Columns not read: #3.",
        "Sheet “Sheet1” was read. Sheets not read: Notes.",
        "Rows that are hidden or filtered out were read too (1): 4.",
    ]


def test_a_strict_open_xml_workbook_is_read():
    def strict(xml):
        for part in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
            new = b"http://purl.oclc.org/ooxml/" + part.replace(b"/2006", b"")
            xml = xml.replace(b"http://schemas.openxmlformats.org/" + part, new)
        return xml

    with zipfile.ZipFile(io.BytesIO(workbook([["id", "name"], ["1", "a"]]))) as usual:
        assert read(archive({name: strict(usual.read(name)) for name in usual.namelist()}))[0] == [("1", "a")]


def test_a_written_workbook_keeps_text_as_text():
    texts = ["007", "=1+1", "'=1", "#N/A", "a\r\nb\x07", "_x0007_"]
    data = b"".join(stream_xlsx(["id"], ([text] for text in texts)))
    assert read(data)[0] == [(text,) for text in texts]
    assert {cell.data_type for (cell,) in openpyxl.load_workbook(io.BytesIO(data)).active} == {"s"}


OTHER_FORMATS = {
    "ods": archive({"mimetype": "", "content.xml": ""}),
    "Word": archive({"[Content_Types].xml": "", "word/document.xml": ""}),
    "xlsb": archive({"xl/workbook.bin": ""}),
    "zip archive": archive({"a.csv": "id\n1\n"}),
    "Parquet": b"PAR1\x15\x04",
    "SQLite": b"SQLite format 3\0",
    "HTML": "<html><table><tr><td>id",
    "Excel 2003 XML": '<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
    "XML format": '<?xml version="1.0"?>\n<rows/>',
    "Turtle": "# Terms\n@prefix skos: <http://www.w3.org/2004/02/skos/core#> .",
    "YAML": "- id: 1\n  name: a\n",
}


@pytest.mark.parametrize("kind", OTHER_FORMATS)
def test_a_format_that_is_not_read_is_named(kind):
    with pytest.raises(BadFile, match=kind):
        read(OTHER_FORMATS[kind], "a.xlsx")


def test_a_file_with_no_rows_says_so():
    assert read("id,name\n")[1].notes == read("", "a.jsonl")[1].notes == ["The file has no rows."]
