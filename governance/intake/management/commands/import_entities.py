from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.intake import summaries
from governance.intake.services.entities import Registered, import_entities
from governance.uploads.commands import ImportCommand


class Command(ImportCommand):
    help = gettext_lazy(
        "Registers the things to be labelled, on a host that `setup --standalone` created. It can be repeated."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--make-ids", action="store_true", help=_("make each code from the row's title and text"))

    def run_import(self, options: dict[str, Any], **reading: Any) -> Registered:
        return import_entities(make_ids=options["make_ids"], progress=self.show_rows_read, **reading)

    def summary(self, done: Registered) -> list[str]:
        return summaries.of_entities(vars(done))
