"""The base of the commands that export a file."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, ClassVar

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.files import FORMATS, stream_csv, stream_jsonl
from governance.intake.reading import PROGRESS_ROWS
from governance.intake.selectors.exports import Export
from governance.ui.filters import ConsoleFilterSet


class ExportCommand(ConsoleCommand):
    """Each of the list's filters is an option."""

    help: Any
    filters: ClassVar[type[ConsoleFilterSet]]
    export: ClassVar[Callable[[Mapping[str, Any], str], Export]]
    written = 0

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", nargs="?", metavar="FILE", help=_("where to write; standard output by default"))
        parser.add_argument("--format", choices=FORMATS, help=_("by default, as FILE's name says, or else csv"))
        for name, declared in self.filters.base_filters.items():
            values = ", ".join(value for value, _label in declared.extra.get("choices", ()) if value)
            text = f"{declared.label} ({values})" if values else str(declared.label)
            parser.add_argument(f"--{name.replace('_', '-')}", help=text.lower())

    def handle(self, *args: Any, file: str | None, format: str | None, **options: Any) -> None:
        format = format or ("jsonl" if (file or "").lower().endswith((".jsonl", ".ndjson")) else "csv")
        given = {name: options[name] for name in self.filters.base_filters if options[name] is not None}
        export = type(self).export(given, format)
        rows = self._counted(export.rows)
        if format == "csv":
            chunks = stream_csv(export.columns, rows)
        else:
            chunks = stream_jsonl(dict(zip(export.columns, row, strict=True)) for row in rows)
        if file in (None, "-"):
            self._print(chunks)
            return
        _save(Path(str(file)), chunks)
        self.progress("")
        self.stdout.write(_("Rows written to %(file)s: %(rows)d.") % {"file": file, "rows": self.written})

    def _counted(self, rows: Iterator[Any]) -> Iterator[Any]:
        for row in rows:
            self.written += 1
            if not self.written % PROGRESS_ROWS:
                self.progress(_("Wrote %(rows)s rows…") % {"rows": f"{self.written:,}"})
            yield row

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
            raise _unwritable(_("Standard output"), error) from None


def _save(path: Path, chunks: Iterator[bytes]) -> None:
    """An export that fails leaves no half-written file, and spares an earlier one."""
    in_place = os.path.exists(path) and not os.path.isfile(path)
    target = path if in_place else Path(os.path.realpath(path))
    draft = target if in_place else target.with_name(f".export-{os.getpid()}.part")
    try:
        with draft.open("wb") as out:
            out.writelines(chunks)
        if not in_place:
            draft.replace(target)
    except OSError as error:
        raise _unwritable(str(path), error) from None
    finally:
        if not in_place and os.path.exists(draft):
            draft.unlink()


def _unwritable(name: str, error: OSError) -> Refusal:
    return Refusal(_("%(name)s cannot be written: %(error)s.") % {"name": name, "error": error.strerror})
