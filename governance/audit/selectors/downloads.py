"""Tells which export of the trail an address asks for."""

from django.http import QueryDict

from governance.audit.selectors import decisions, exports
from governance.files.copying import Export
from governance.files.writers import check_format


def chosen(query: QueryDict, entry: int | None) -> tuple[Export, str]:
    """The export, and its format."""
    export = decisions.report(query) if query.get("decisions") and entry is None else exports.chosen(query, entry)
    format = query.get("format", export.formats[0])
    check_format(format, export.formats)
    return export, format
