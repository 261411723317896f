"""The base of the commands that import a file."""

from abc import abstractmethod
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from governance.core.commands import ConsoleCommand
from governance.files import BadFile, open_file
from governance.files.problems import excerpt


class ImportCommand(ConsoleCommand):
    help: Any

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help=_("CSV, TSV, JSON Lines, a JSON array or xlsx"))
        parser.add_argument("--dry-run", action="store_true", help=_("check and count, but write nothing"))
        parser.add_argument("--json", action="store_true", help=_("print the counts, or the problems, as JSON"))
        parser.add_argument("--encoding", help=_("the file's character set, such as cp1258, if it is not Unicode"))

    @abstractmethod
    def run_import(self, options: dict[str, Any], **reading: Any) -> Any:
        """Calls the service, and returns its dataclass of counts."""

    @abstractmethod
    def summary(self, done: Any) -> list[str]: ...

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            with open_file(options["file"]) as stream:
                done = self.run_import(
                    options,
                    actor=self.operator,
                    stream=stream,
                    name=Path(options["file"]).name,
                    dry_run=options["dry_run"],
                    encoding=options["encoding"],
                    progress=lambda rows: self.progress(_("Read %(rows)s rows…") % {"rows": f"{rows:,}"}),
                )
        except BadFile as error:
            if options["json"]:
                problems = [asdict(problem) for problem in getattr(error, "report", error.problems)]
                self.write_json({"total_problems": error.total, "problems": problems})
            raise
        if options["json"]:
            self.write_json(vars(done))
            return
        self.progress("")
        lines = self.summary(done)
        if done.ignored_columns:
            lines.append(_("Columns not read: %(names)s.") % {"names": ", ".join(map(excerpt, done.ignored_columns))})
        if done.dry_run:
            lines.append(_("This was a dry run. Nothing was written."))
        self.stdout.write("\n".join(lines))
