import pytest

from tests.files.support import nfd, problem, read, records, refusal

CLEAN = [{"code": "T1", "name": "Việt, Nam"}, {"code": "T2", "name": "b"}]
SAVED = {
    "clean": 'code,name\nT1,"Việt, Nam"\nT2,b\n',
    "no last line end": 'code,name\nT1,"Việt, Nam"\nT2,b',
    "carriage returns": 'code,name\rT1,"Việt, Nam"\rT2,b\r',
    "tabs": "code\tname\nT1\tViệt, Nam\nT2\tb\n",
    "semicolons": "code;name\nT1;Việt, Nam\nT2;b\n",
    "declared separator": "sep=:\ncode:name\nT1:Việt, Nam\nT2:b\n",
    "header case and spaces": ' CODE , Name\u00a0\nT1, "Việt, Nam"\nT2, b\n',
    "titles": '"Topics, 2026\nname\n\ncode,name\nT1,"Việt, Nam"\nT2,b\n',
    "title with another separator": "Topics, by name, all\ncode;name\nT1;Việt, Nam\nT2;b\n",
    "blank rows": '\ncode,name\n,\nT1,"Việt, Nam"\n  \nT2,b\n,,,\n',
    "margins": ',code,name,\n0,T1,"Việt, Nam",\n1,T2,b,\n',
    "separator after every row": 'code,name\nT1,"Việt, Nam",\nT2,b,\n',
    "decomposed": nfd('code,name\nT1,"Việt, Nam"\nT2,b\n'),
    "fenced": '```csv\ncode,name\nT1,"Việt, Nam"\nT2,b\n```\n',
    "end-of-file mark": 'code,name\r\nT1,"Việt, Nam"\r\nT2,b\r\n\x1a',
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(form):
    assert read(SAVED[form]) == CLEAN


def test_unknown_and_dotted_columns_are_kept():
    [row] = read("Code,NodeRef,Provenance.Source,My Note\nT1,N,model,hello\n", required=["code", "provenance"])
    assert row == {"code": "T1", "node_ref": "N", "provenance.source": "model", "my_note": "hello"}


def test_a_record_has_the_line_on_which_it_starts():
    assert [record.line for record in records('Title\ncode,name\nT1,"a\nb"\n\nT2,c\n')] == [3, 6]


def test_composing_accents_cannot_create_a_separator():
    assert read("code;name\nT1;a\u037eb\n") == [{"code": "T1", "name": "a;b"}]


def test_optional_cells_may_be_left_off_the_end():
    assert read("code,name\nT1\n") == [{"code": "T1", "name": ""}]


@pytest.mark.parametrize(
    ("data", "line", "column", "cause"),
    [
        ("code,name,Name\nT1,a,b\n", 1, "name", "more than once"),
        ("Title\nkode,name\nT1,a\n", 2, "code", "The header has: kode, name"),
        ("code,score\nT1,0,7\n", 2, None, "3 cells but the header has 2"),
        ("code,score,name\nT1,1,\nT2,0,7,\n", 3, None, "4 cells but the header has 3"),
        ("name,code\nSee the notes\n", 2, "code", "ends before this column"),
        ('code,name\nT1,"open\nT2,b\n', 2, None, "not closed"),
        ('code,name\nT1,"open\nT2,"b"\n', 2, None, "not closed"),
        ('code,name\nT1,"a"b\n', 2, None, "follows a closing quote"),
        ("code,name\nT1,a\0b\n", 2, "name", "NUL"),
        ("\n \n", None, None, "empty"),
    ],
)
def test_a_fault_names_its_line_column_and_cause(data, line, column, cause):
    found = problem(data)
    assert (found.line, found.column) == (line, column)
    assert cause in found.cause


def test_lines_are_counted_rightly_after_a_bad_row():
    assert [found.line for found in refusal('code,name\nT1,"a"b\nT2,b\nT3,c,d\n').problems] == [2, 4]
