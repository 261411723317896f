from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.files import format_of, save
from governance.registry.selectors.lookup import find_axis
from governance.topics.selectors.exports import export
from governance.topics.vocabularies.writers import FORMATS


class Command(ConsoleCommand):
    help = gettext_lazy("Writes an axis's official and deprecated topics as SKOS or as a table.")

    def add_arguments(self, parser: CommandParser) -> None:
        about = _("the file to write; its suffix gives the format: %(formats)s") % {"formats": ", ".join(FORMATS)}
        parser.add_argument("file", metavar="FILE", help=about)
        parser.add_argument("--axis", required=True, metavar="CODE")

    def handle(self, *args: Any, **options: Any) -> None:
        format = format_of(options["file"], FORMATS)
        count, content = export(find_axis(options["axis"]), format)
        save(options["file"], content)
        self.stdout.write(
            _("Topics written to %(path)s: %(count)s.") % {"path": options["file"], "count": f"{count:,}"}
        )
