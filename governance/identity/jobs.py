from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.identity.services import census
from governance.jobs.kinds import Json, Kind
from governance.jobs.work import Work


class CountBirths(Kind):
    name = "count_births"
    needs = Capability.ADMINISTER
    shared = True

    def title(self, args: Json) -> str:
        return _("Count the births")

    def run(self, work: Work) -> None:
        census.recount(actor=work.actor)

    def summary(self, report: Json) -> str:
        return _("The births were counted.")

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        return _("See the counts"), reverse("admin:enrichment")
