"""Tells which export an address asks for, and writes it."""

from collections.abc import Iterable
from typing import Any

from django.http import QueryDict, StreamingHttpResponse

from governance.audit.selectors import exports
from governance.audit.selectors.decisions import DecisionReport
from governance.files.writers import attachment, stream_rows


def chosen(query: QueryDict, entry: int | None) -> exports.Export | DecisionReport:
    return DecisionReport(query) if query.get("decisions") and entry is None else exports.chosen(query, entry)


def download(export: exports.Export | DecisionReport, rows: Iterable[Any]) -> StreamingHttpResponse:
    above = export.above if isinstance(export, DecisionReport) else ()
    return attachment(export.name, export.format, stream_rows(export.format, export.columns, rows, above=above))
