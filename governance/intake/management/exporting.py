"""The base of the commands that export a file."""

import os
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.files import FORMATS, copying, format_of, save
from governance.files.copying import Export
from governance.files.saving import unwritable
from governance.ui.filters import ConsoleFilterSet


class ExportCommand(ConsoleCommand):
    """Each of the list's filters is an option."""

    help: Any
    filters: ClassVar[type[ConsoleFilterSet]]

    @abstractmethod
    def export(self, filters: dict[str, Any], options: dict[str, Any]) -> Export: ...

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", nargs="?", metavar="FILE", help=_("where to write; standard output by default"))
        parser.add_argument("--format", choices=FORMATS, help=_("by default, as FILE's name says, or else csv"))
        for name, declared in self.filters.base_filters.items():
            values = ", ".join(value for value, _label in declared.extra.get("choices", ()) if value)
            text = f"{declared.label} ({values})" if values else str(declared.label)
            parser.add_argument(f"--{name.replace('_', '-')}", help=text.lower())

    def handle(self, *args: Any, file: str | None, format: str | None, **options: Any) -> None:
        given = {name: options[name] for name in self.filters.base_filters if options[name] is not None}
        export = self.export(given, options)
        format = format or format_of(file or "", export.formats, export.formats[0])
        to_output = file in (None, "-")
        if to_output and format == "xlsx" and (self.stdout.isatty() or not hasattr(self.stdout, "buffer")):
            raise Refusal(_("A workbook cannot be shown here. Give the name of a file."))
        written = copying.write(export, format, self._show_progress)
        self.progress("")
        if to_output:
            self._print(written.chunks)
        else:
            save(str(file), written.chunks)
            self.stdout.write(_("Rows written to %(file)s: %(rows)d.") % {"file": file, "rows": written.rows})

    def _show_progress(self, rows: int) -> None:
        self.progress(_("Wrote %(rows)s rows…") % {"rows": f"{rows:,}"})

    def _print(self, chunks: Iterator[bytes]) -> None:
        # Bytes where possible, so that the terminal's locale cannot change the file.
        raw = getattr(self.stdout, "buffer", None)
        try:
            for chunk in chunks:
                raw.write(chunk) if raw else self.stdout.write(chunk.decode(), ending="")
            self.stdout.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.stdout.fileno())  # As after `| head`.
        except OSError as error:
            raise unwritable(_("Standard output"), error) from None
