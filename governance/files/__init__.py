"""The one reader and the writers behind every import and export. Only `copying` touches the database."""

from governance.files import cells
from governance.files.layouts import Field, Layout, ReadOptions
from governance.files.problems import BadCell, BadFile, Problem, Problems
from governance.files.reader import map_objects, open_file, read_file, read_records
from governance.files.records import Record
from governance.files.report import FileReport
from governance.files.saving import format_of, save
from governance.files.writers import FORMATS, download, stream_csv, stream_jsonl, stream_rows, stream_xlsx

__all__ = [
    "FORMATS",
    "BadCell",
    "BadFile",
    "Field",
    "FileReport",
    "Layout",
    "Problem",
    "Problems",
    "ReadOptions",
    "Record",
    "cells",
    "download",
    "format_of",
    "map_objects",
    "open_file",
    "read_file",
    "read_records",
    "save",
    "stream_csv",
    "stream_jsonl",
    "stream_rows",
    "stream_xlsx",
]
