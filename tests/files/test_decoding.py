import pytest

from governance.files.decoding import CHUNK_BYTES
from tests.files.support import cp1258, problem, read, records

NAME = "Lịch sử Việt Nam"
FORMS = {
    "a.csv": f"code,name\r\nT1,{NAME}\r\n",
    "a.jsonl": f'{{"code": "T1", "name": "{NAME}"}}\n',
    "a.json": f'[{{"code": "T1", "name": "{NAME}"}}]',
}


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_with_or_without_a_byte_order_mark(name, mark, codec):
    assert read((mark + FORMS[name]).encode(codec), name) == [{"code": "T1", "name": NAME}]


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf16_may_begin_with_an_accented_title(codec):
    assert read("Đề tài\ncode\nT1\n".encode(codec)) == [{"code": "T1"}]


@pytest.mark.parametrize("name", FORMS)
def test_vietnamese_tones_give_away_windows_1258(name):
    assert read(cp1258(FORMS[name]), name) == [{"code": "T1", "name": NAME}]


def test_text_that_the_latin_code_pages_agree_on_needs_no_option():
    assert read("code,name\nT1,Läntinen café – l’été\n".encode("cp1252"))[0]["name"] == "Läntinen café – l’été"


def test_a_code_page_is_found_when_its_first_accent_comes_late():
    rows = read(b"code,name\n" + b"T1,plain text\n" * 20_000 + "T2,café\n".encode("cp1252"))
    assert (len(rows), rows[-1]["name"]) == (20_001, "café")


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        ("São João", "cp1252"),
        ("però così", "cp1252"),
        ("čaj", "cp1250"),
        ("война", "cp1251"),
        ("Läntinen", "cp850"),
        ("Läntinen", "mac-roman"),
        ("đơn", "cp1258"),
    ],
)
def test_a_doubtful_code_page_is_never_guessed(text, codec):
    data = f"code,name\nT0,plain\nT1,{text}\n".encode(codec)
    found = problem(data)
    assert found.line == 3
    assert "--encoding cp1258" in found.cause
    assert read(data, encoding=codec)[1]["name"] == text


def test_one_foreign_byte_does_not_turn_a_utf8_file_into_a_code_page():
    assert problem("code,name\rT1,café\r".encode() + b"T2,caf\xe9\r").line == 3


def test_a_byte_order_mark_wins_over_the_option():
    assert read(FORMS["a.csv"].encode("utf-8-sig"), encoding="cp1252")[0]["name"] == NAME


@pytest.mark.parametrize("encoding", ["klingon", "zlib", "unicode_escape", "utf-7", "a\0b"])
def test_only_character_sets_are_encodings(encoding):
    assert "not a known encoding" in problem("code\nT1\n", encoding=encoding).cause


def test_a_lone_surrogate_in_utf16_names_its_line():
    found = problem("code\nT1\n\ud800x\n".encode("utf-16", "surrogatepass"))
    assert (found.line, "not valid utf-16" in found.cause) == (3, True)


@pytest.mark.parametrize("shift", range(6))
def test_characters_and_line_ends_survive_the_edge_of_a_chunk(shift):
    start = "code,name\r\nT1,"
    name = "x" * (CHUNK_BYTES - len(start) - shift) + "ệ"
    found = [(record.line, record.values["name"]) for record in records(f"{start}{name}\r\nT2,b\r\n")]
    assert found == [(2, name), (3, "b")]
