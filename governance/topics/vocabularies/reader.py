"""Tells a vocabulary's shape from its content and name, and reads it."""

import io
import re
from pathlib import PurePath
from typing import IO

from django.utils.translation import gettext as _

from governance.files import FileReport, Problems, ReadOptions, formats, read_file
from governance.files.decoding import FENCE, decode
from governance.files.limits import MIB
from governance.files.problems import BadFile, unreadable
from governance.topics.vocabularies import json_trees, lists, rdf, skos, tables
from governance.topics.vocabularies.assembly import Vocabulary, assemble
from governance.topics.vocabularies.entries import Entry, limited
from governance.topics.vocabularies.layout import LAYOUT

# RDF, JSON and plain lists are read whole. Tables stream.
WHOLE_FILE_BYTES = 128 * MIB
_FENCED = re.compile(rf"\A\s*{FENCE}[\w-]*(?=[\r\n])")
_JSON = re.compile(r'\[\s*([{\["\]]|$)|\{\s*["}]')


def read_vocabulary(
    stream: IO[bytes],
    *,
    name: str,
    options: ReadOptions | None = None,
    report: FileReport | None = None,
    problems: Problems | None = None,
) -> Vocabulary:
    """Raises `BadFile`, unless `problems` is given to collect those that do not end the read."""
    options, report = options or ReadOptions(), report or FileReport()
    found = Problems(name) if problems is None else problems
    entries = _entries(stream, name, options, report, found)
    vocabulary = assemble(entries, prefix=options.prefix, report=report, problems=found)
    if problems is None:
        found.raise_if_any()
    return vocabulary


def _entries(stream: IO[bytes], name: str, options: ReadOptions, report: FileReport, problems: Problems) -> list[Entry]:
    stream.seek(0)
    start = stream.read(512)
    if not start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        formats.refuse_binary(start)
        try:
            entries = _text_entries(stream, name, options, report, problems, rdf.declared_encoding(start))
        except BadFile as error:
            total = error.total + problems.total
            raise BadFile([*error.problems, *problems.listed], total=total, name=problems.name) from None
        if entries is not None:
            return entries
    records = read_file(stream, name=name, layout=LAYOUT, options=options, report=report, problems=problems)
    return tables.entries(((record, None) for record in limited(records)), report, problems)


def _text_entries(
    stream: IO[bytes], name: str, options: ReadOptions, report: FileReport, problems: Problems, declared: str | None
) -> list[Entry] | None:
    """None if the text is a table."""
    encoding, suffix = options.encoding or declared, PurePath(name).suffix.lower()
    head = _FENCED.sub("", next(decode(stream, encoding))).lstrip()

    def whole() -> str:
        if stream.seek(0, io.SEEK_END) > WHOLE_FILE_BYTES:
            cause = _("A vocabulary in this format can have at most %(limit)s MiB. Split it.")
            raise unreadable(cause % {"limit": WHOLE_FILE_BYTES // MIB})
        text = _FENCED.sub("", "".join(decode(stream, encoding)))
        return text.removesuffix("\x1a").rstrip().removesuffix(FENCE)

    if _JSON.match(head) or (suffix in (".json", ".jsonld") and head.startswith(("[", "{"))):
        text = whole()
        if rdf.is_json_ld(text):
            return skos.entries(rdf.triples(text, rdf.JSON_LD), report)
        return json_trees.entries(text, options, report, problems)
    if syntax := rdf.syntax_of(head, suffix):
        return skos.entries(rdf.triples(whole(), syntax), report)
    if lists.is_list(head, suffix, options):
        formats.refuse_text(head)
        return lists.entries(whole(), report, problems)
    return None
