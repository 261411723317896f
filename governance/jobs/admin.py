"""The list of jobs, and each job's page."""

from typing import Any

import django_filters
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from governance.jobs import kinds
from governance.jobs.models import Job
from governance.jobs.selectors import jobs
from governance.jobs.services.cleaning import FILE_DAYS
from governance.jobs.services.upkeep import SCHEDULE
from governance.ui import pages
from governance.ui.content import badge
from governance.ui.filters import ConsoleFilterSet
from governance.ui.lists import ConsoleAdmin

TONES = {Job.State.WAITING: "pending", Job.State.RUNNING: "info", Job.State.DONE: "success", Job.State.FAILED: "error"}


class JobFilter(ConsoleFilterSet):
    state = django_filters.ChoiceFilter(label=_("State"), choices=Job.State.choices)
    actor = django_filters.CharFilter(label=_("Started by"))


@admin.register(Job)
class JobAdmin(ConsoleAdmin):
    route = "jobs"
    filterset_class = JobFilter
    list_display = ("what", "status", "who", "created_at", "outcome")
    fields = ("who", "created_at", "started_at", "finished_at")
    change_form_template = "jobs/job.html"
    empty_text = _("There are no jobs. Long work, such as a large import or a scan, appears here when it starts.")

    def detail_context(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        kind = kinds.named(row.kind)
        return super().detail_context(request, row) | {
            "title": kind.title(row.args),
            "job": row,
            "report": row.report,
            "report_template": kind.template if row.report else "",
            "status": self.status(row),
            "outcome": self.outcome(row),
            "tone": "warning" if row.state == Job.State.DONE and kind.is_warning(row.report) else TONES.get(row.state),
            "next_step": kind.next_step(row.args, row.report),
            "lacks_worker": not row.is_finished and jobs.lacks_worker(row),
            "blocker": jobs.control_blocker(pages.user_of(request), row),
            "file_days": FILE_DAYS,
        }

    @admin.display(description=_("job"))
    def what(self, row: Job) -> str:
        return kinds.named(row.kind).title(row.args)

    @admin.display(description=_("state"))
    def status(self, row: Job) -> str:
        return badge(TONES.get(Job.State(row.state), "plain"), row.get_state_display())

    @admin.display(description=_("started by"))
    def who(self, row: Job) -> str:
        return str(_("The daily schedule")) if row.actor == SCHEDULE.name else row.actor

    @admin.display(description=_("outcome"))
    def outcome(self, row: Job) -> str:
        if row.state == Job.State.DONE:
            return kinds.named(row.kind).summary(row.report)
        if row.state == Job.State.CANCELLED:
            return _("%(name)s cancelled it. Nothing was changed.") % {"name": row.cancelled_by}
        return row.error
