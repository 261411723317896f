from django.utils.translation import gettext as _

from governance.core.roles import Capability
from governance.jobs.kinds import Json, Kind
from governance.jobs.services.cleaning import clean_up
from governance.jobs.work import Work


class CleanUp(Kind):
    name = "clean_up"
    needs = Capability.ADMINISTER
    daily = True

    def title(self, args: Json) -> str:
        return _("Clean up")

    def run(self, work: Work) -> None:
        work.report = clean_up()

    def summary(self, report: Json) -> str:
        return _("Deleted: ended sessions %(sessions)d, old files %(files)d, old jobs %(jobs)d.") % report
