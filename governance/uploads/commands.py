"""The base of the commands that import a file."""

from abc import abstractmethod
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.files import BadFile, FileReport, ReadOptions, open_file
from governance.files.problems import excerpt
from governance.uploads import problems


class ImportCommand(ConsoleCommand):
    """Whatever the outcome, it prints what was made of the file's columns."""

    help: Any

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help=_("the file to read; its content tells its format"))
        parser.add_argument("--dry-run", action="store_true", help=_("check and count, but write nothing"))
        parser.add_argument("--json", action="store_true", help=_("print the counts, or the problems, as JSON"))
        parser.add_argument("--encoding", help=_("the file's character set, such as cp1258, if it is not Unicode"))
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="FIELD=HEADER",
            help=_("the column that holds a field; FIELD= leaves the field unread. It can be repeated"),
        )
        parser.add_argument("--prefix", default="", metavar="TEXT", help=_("text to put before the file's codes"))
        parser.add_argument(
            "--no-header", action="store_true", help=_("the first row is data; the columns are called 1, 2 and so on")
        )

    @abstractmethod
    def run_import(self, options: dict[str, Any], **reading: Any) -> Any:
        """Calls the service. `reading` is `actor`, `stream`, `name`, `dry_run`, `read_options` and `report`."""

    @abstractmethod
    def summary(self, done: Any) -> list[str]: ...

    def as_json(self, done: Any) -> dict[str, Any]:
        return dict(vars(done))

    def show_rows_read(self, rows: int) -> None:
        self.progress(_("Read %(rows)s rows…") % {"rows": f"{rows:,}"})

    def handle(self, *args: Any, **options: Any) -> None:
        report = FileReport()
        try:
            with open_file(options["file"]) as stream:
                done = self.run_import(
                    options,
                    actor=self.operator,
                    stream=stream,
                    name=Path(options["file"]).name,
                    dry_run=options["dry_run"],
                    read_options=_read_options(options),
                    report=report,
                )
        except BadFile as error:
            if options["json"]:
                self.write_json(problems.as_json(error) | report.as_json())
            elif report.mapping:
                self._print(report.lines())
            raise
        if options["json"]:
            self.write_json({"dry_run": options["dry_run"]} | self.as_json(done) | report.as_json())
        else:
            dry_run = [_("This was a dry run. Nothing was written.")] if options["dry_run"] else []
            self._print([*self.summary(done), *report.lines(), *dry_run])

    def _print(self, lines: list[str]) -> None:
        self.progress("")
        for line in lines:
            self.stdout.write(line)


def _read_options(options: dict[str, Any]) -> ReadOptions:
    columns: dict[str, str] = {}
    for pair in options["column"]:
        field, equals, header = (part.strip() for part in pair.partition("="))
        if not (field and equals):
            raise Refusal(_("Write --column as FIELD=HEADER, not “%(given)s”.") % {"given": excerpt(pair)})
        if columns.setdefault(field, header) != header:
            raise Refusal(_("--column names the field %(field)s twice.") % {"field": excerpt(field)})
    if not options["prefix"].isprintable():
        raise Refusal(_("The prefix holds a character that cannot be printed."))
    return ReadOptions(options["encoding"], columns, options["prefix"].strip(), options["no_header"])
