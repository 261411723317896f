"""The one reader and the writers behind every import and export. Nothing here touches the database."""

from governance.files import cells
from governance.files.problems import BadCell, BadFile, Problem, Problems
from governance.files.reader import open_file, read_records
from governance.files.records import Record
from governance.files.writers import FORMATS, download, stream_csv, stream_jsonl

__all__ = [
    "FORMATS",
    "BadCell",
    "BadFile",
    "Problem",
    "Problems",
    "Record",
    "cells",
    "download",
    "open_file",
    "read_records",
    "stream_csv",
    "stream_jsonl",
]
