from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.console.doctor.readiness import inactive_axes
from governance.console.plan import later, plan
from governance.console.services.installation import install
from governance.core import sql
from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal
from governance.council import actions
from governance.host.selectors import catalog
from governance.registry.services.projection import Projection

SCRIPTS = {"grants": "console/host_grants", "removal": "console/removal"}


class Command(ConsoleCommand):
    help = gettext_lazy("Migrates, makes roles and default policies, and projects facets to axes. It can be repeated.")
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
        only = parser.add_mutually_exclusive_group()
        only.add_argument("--plan", action="store_true", help=_("print what would change outside the console's schema"))
        only.add_argument(
            "--script", choices=sorted(SCRIPTS), help=_("print an SQL script for the host's owner to run")
        )

    def execute(self, *args: Any, **options: Any) -> Any:
        self.needs_database = not options["script"]
        return super().execute(*args, **options)

    def handle(self, *args: Any, standalone: bool, uncertain: list[str], claim_actions: bool, **options: Any) -> None:
        chosen = parse_uncertain(uncertain)
        if options["script"]:
            self.stdout.write(sql.load(SCRIPTS[options["script"]]))
        elif options["plan"]:
            self.show(plan(uncertain=chosen, create_host=standalone, claim_actions=claim_actions))
        else:
            unclaimed = [row.pk for row in actions.claimable()] if catalog.has_table("apr_action_types") else []
            done = install(actor=self.operator, uncertain=chosen, create_host=standalone, claim=claim_actions)
            self.report(done, unclaimed if claim_actions else [], inactive_axes() if chosen else [])

    def show(self, sections: dict[str, list[str]]) -> None:
        for heading, lines in sections.items():
            self.stdout.write("\n  ".join([f"{heading}:", *lines]) + "\n\n")
        if not sections:
            self.stdout.write(_("Setup would change nothing outside the console's own schema."))
        heading = _("Later, the console writes to these, and records each write:")
        self.stdout.write("\n  ".join([heading, *later.writes()]) + "\n\n")
        self.stdout.write(_("This was only the plan. Nothing was written."))

    def report(self, done: Projection, claimed: list[str], remaining: list[str]) -> None:
        for label, codes in zip(HEADINGS, (done.created, done.bound, done.retired, claimed), strict=True):
            if codes:
                self.stdout.write(f"{label}: {', '.join(codes)}")
        if stuck := [action.pk for action in actions.claimable() if actions.unclaimed(action.pk)]:
            warning = _("The host will not apply %(actions)s until you run setup with --claim-actions.")
            self.stdout.write(warning % {"actions": ", ".join(stuck)})
        self.stdout.write("\n".join([_("The console is set up."), *remaining]))


HEADINGS = (
    gettext_lazy("Axes created"),
    gettext_lazy("Existing axes bound"),
    gettext_lazy("Axes retired"),
    gettext_lazy("Actions claimed"),
)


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
