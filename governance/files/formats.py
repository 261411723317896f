"""Names the formats that are not read, so that a refusal can say what a file is."""

import os
import re
import zipfile

from django.utils.translation import gettext as _

from governance.files.problems import BadFile, unreadable

_SIGNATURES = {
    rb"\xd0\xcf\x11\xe0": "xls",
    rb"\x1f\x8b": "gzip",
    rb"BZh\d1AY": "bzip2",
    rb"\xfd7zXZ": "xz",
    rb"\x28\xb5\x2f\xfd": "Zstandard",
    rb"7z\xbc\xaf": "7z",
    rb"Rar!\x1a": "RAR",
    rb".{257}ustar[\0 ]": "tar",
    rb"%PDF-": "PDF",
    rb"\x89PNG": "PNG",
    rb"\xff\xd8\xff": "JPEG",
    rb"GIF8[79]a": "GIF",
    rb"PAR1[\0-\x1f]": "Parquet",
    rb"ARROW1\0|FEA1\0|\xff\xff\xff\xff": "Arrow",
    rb"Obj\x01": "Avro",
    rb"SQLite format 3\0": "SQLite",
    rb"PGDMP[\0-\x08]": "pg_dump",
    rb"\x89HDF": "HDF5",
    rb"\x93NUMPY": "NumPy",
    rb"\x80[\x02-\x05]": "pickle",
    rb"\x78[\x01\x9c\xda][^ -~]*[\x80-\xff]": "zlib",
    rb"\$FL[23]@": "SPSS",
    rb"\{\\rtf": "RTF",
}
_OPENINGS = {
    r"(?i)(<\?xml[^>]*>\s*)?<(!doctype html|html|table)\b": "HTML",
    r"<[?!\w].*urn:schemas-microsoft-com:office:spreadsheet": "Excel 2003 XML",
    r"<[?!\w].*<rdf:RDF\b|<rdf:RDF\b": "RDF/XML",
    r"<\?xml|<!--|<!DOCTYPE|<[\w:]+( [\w:]+=[^>]*)?>\s*<": "XML",
    r"(#[^\n]*\n\s*)*(@prefix|@base|PREFIX|BASE) +[^\s<]* *<": "Turtle",
    r"<\w+:[^>\s]+> +<\w+:[^>\s]+> ": "N-Triples",
    r"format-version: ": "OBO",
    r"%YAML |---[ \t]*\r?\n\s*(- |[\w-]+:\s)|- [\w-]+: ": "YAML",
    r"(--[^\n]*\n\s*)*(CREATE TABLE|INSERT INTO|DROP TABLE|SET \w+ =) ": "SQL",
}
_SUFFIXES = {".yaml": "YAML", ".yml": "YAML", ".toml": "TOML", ".ttl": "Turtle", ".xml": "XML", ".sql": "SQL"}
_PACKAGE_PARTS = {
    "xl/workbook.bin": "xlsb",
    "word/document.xml": "Word",
    "ppt/presentation.xml": "PowerPoint",
    "Index/Document.iwa": "Apple Numbers",
    "META-INF/container.xml": "EPUB",
    "content.xml": "OpenDocument (ods)",
}


def refuse_binary(start: bytes) -> None:
    for signature, kind in _SIGNATURES.items():
        if re.match(signature, start, re.S):
            raise not_read(kind)


def refuse_text(head: str) -> None:
    for opening, kind in _OPENINGS.items():
        if re.match(opening, head[:4096], re.S):
            raise not_read(kind)


def refuse_by_name(name: str) -> None:
    """For a file in which no header was recognised."""
    if kind := _SUFFIXES.get(os.path.splitext(name)[1].lower()):
        raise not_read(kind)


def refuse_package(archive: zipfile.ZipFile) -> None:
    names = set(archive.namelist())
    for part, kind in _PACKAGE_PARTS.items():
        if part in names:
            raise not_read(kind)
    if "[Content_Types].xml" not in names and not any(name.startswith("xl/") for name in names):
        raise unreadable(_("The file is a zip archive. Unpack it, and import the file inside."))


def not_read(kind: str) -> BadFile:
    cause = _("The file is in %(kind)s format. Save it as CSV, TSV, JSON Lines, JSON or unencrypted xlsx.")
    return unreadable(cause % {"kind": kind})
