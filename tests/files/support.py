import io
import unicodedata
import zipfile

import openpyxl
import pytest

from governance.files import BadFile, read_records

COLUMNS = ("code", "name", "score", "node_ref", "provenance")


def records(data, name="topics.csv", required=("code",), **options):
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return read_records(stream, name=name, columns=COLUMNS, required=required, **options)


def read(*args, **options):
    return [record.values for record in records(*args, **options)]


def refusal(*args, **options):
    with pytest.raises(BadFile) as caught:
        read(*args, **options)
    return caught.value


def problem(*args, **options):
    [only] = refusal(*args, **options).problems
    return only


def nfd(text):
    return unicodedata.normalize("NFD", text)


def cp1258(text):
    """As Windows writes Vietnamese: the vowel, then its tone as a byte of its own."""
    tones = "\u0300\u0301\u0303\u0309\u0323"
    parts = (sorted(nfd(char), key=lambda mark: mark in tones) for char in text)
    return "".join(
        unicodedata.normalize("NFC", "".join(part[:-1])) + part[-1]
        if part[-1] in tones
        else unicodedata.normalize("NFC", "".join(part))
        for part in parts
    ).encode("cp1258")


def workbook(*sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Sheet{index + 1}")
        sheet.sheet_state = "hidden" if index in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def with_sheet_changed(data, change, compression=zipfile.ZIP_DEFLATED):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w", compression) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return saved.getvalue()
