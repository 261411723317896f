from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.installation import install
from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.council import actions


class Command(ConsoleCommand):
    help = "Migrates, makes roles and default policies, and projects facets to axes. It can be repeated."
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--standalone", action="store_true", help=_("first create the host's tables"))
        parser.add_argument("--claim-actions", action="store_true", help=_("handle the actions that have no handler"))
        parser.add_argument(
            "--uncertain",
            action="append",
            default=[],
            metavar="FACET=AXIS",
            help=_("review this facet's labels, under this axis code; may repeat"),
        )

    def handle(self, *args: Any, standalone: bool, uncertain: list[str], **options: Any) -> None:
        done = install(actor=self.operator, uncertain=parse_uncertain(uncertain), create_host=standalone)
        for label, codes in zip(HEADINGS, (done.created, done.bound, done.retired), strict=True):
            if codes:
                self.stdout.write(f"{label}: {', '.join(codes)}")
        if options["claim_actions"] and (claimed := actions.claim(actor=self.operator)):
            self.stdout.write(_("Actions claimed: %(codes)s") % {"codes": ", ".join(claimed)})
        self.stdout.write(_("The console is set up."))


HEADINGS = (gettext_lazy("Axes created"), gettext_lazy("Existing axes bound"), gettext_lazy("Axes retired"))


def parse_uncertain(pairs: list[str]) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for pair in pairs:
        facet, _equals, axis = (part.strip() for part in pair.partition("="))
        if not facet or not axis:
            raise Refusal(_("--uncertain takes FACET=AXIS, not %(value)r.") % {"value": pair})
        if chosen.setdefault(facet, axis) != axis or list(chosen.values()).count(axis) > 1:
            raise Refusal(
                _("--uncertain must give each facet one axis of its own, unlike %(value)r.") % {"value": pair}
            )
    return chosen
