"""Whether setup has run, and whether there is anything to review and anyone to review it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.console.doctor.findings import Finding, Level
from governance.core.roles import roles_installed
from governance.core.schema import has_schema, pending_migrations
from governance.council.models import QuorumPolicy, Seat
from governance.council.selectors import host_quorum
from governance.host.models import Vote
from governance.host.models.requests import Risk
from governance.host.selectors import catalog
from governance.jobs.selectors import jobs
from governance.registry.choices import Kind, Lifecycle
from governance.registry.models import Axis, CoverageRule


def installation() -> Iterator[Finding]:
    remedy = _("Read `axis-console setup --plan`, then run `axis-console setup`.")
    if not has_schema():
        yield Finding(Level.WARNING, "not_set_up", "governance", _("The console is not set up here yet."), remedy)
    elif not _readable():
        problem = _("This role cannot read the console's own tables, or they are missing.")
        yield Finding(Level.ERROR, "not_set_up", "governance", problem, _("Run `axis-console setup` as their owner."))
    elif pending_migrations():
        yield Finding(Level.ERROR, "not_set_up", "governance", _("The console's tables are out of date."), remedy)
    elif not roles_installed():
        yield Finding(Level.ERROR, "not_set_up", "governance", _("The console is not set up here yet."), remedy)


def people_and_axes() -> Iterator[Finding]:
    if not _readable() or pending_migrations():
        return
    reviewed = Axis.objects.filter(axis_kind=Kind.UNCERTAIN, lifecycle_status=Lifecycle.ACTIVE).order_by("pk")
    if not reviewed.exists():
        waiting = inactive_axes()
        remedy = " ".join(waiting) or _(
            "Have the council activate one, or run `axis-console setup --uncertain FACET=AXIS`."
        )
        yield Finding(Level.WARNING, "no_axis", "public.axis_registry", _("No reviewed axis is active."), remedy)
    for axis in reviewed.exclude(coverage_rule_ref__in=CoverageRule.objects.values("pk")):
        problem = _("This axis has no coverage rule, so nothing can be approved on it.")
        yield Finding(Level.WARNING, "no_rule", axis.pk, problem, _("Edit the axis, and choose a rule."))
    if not Seat.objects.filter(active=True, kind=Seat.Kind.PRESIDENT).exists():
        problem = _("The council has no president, so it cannot pass a request that needs one.")
        yield Finding(Level.WARNING, "no_president", "council", problem, "axis-console add_user NAME --role president")
    yield from _ai_seats()


def workers() -> Iterator[Finding]:
    if not _readable() or pending_migrations():
        return
    oldest = jobs.silent().first()
    if oldest and jobs.lacks_worker(oldest):
        problem = _("Jobs are waiting, and no worker seems to be running.")
        yield Finding(Level.WARNING, "no_worker", "jobs", problem, "axis-console worker")


def inactive_axes() -> list[str]:
    """A sentence for each reviewed axis that waits to be activated."""
    text = _("Nothing can be approved on %(axis)s until it is active. An admin asks the council, on the axis's page.")
    drafts = Axis.objects.filter(axis_kind=Kind.UNCERTAIN, lifecycle_status__in=[Lifecycle.BIRTH, Lifecycle.REGISTER])
    return [text % {"axis": code} for code in drafts.order_by("pk").values_list("pk", flat=True)]


def _ai_seats() -> Iterator[Finding]:
    if Vote.VoterType.AI not in (host_quorum.rule_text() or ""):
        return
    count = Seat.objects.filter(active=True, kind=Seat.Kind.AI).count()
    if QuorumPolicy.objects.filter(risk_level=Risk.HIGH, other_seats__gt=count).exists():
        problem = _(
            "The host's own quorum rule asks for AI votes, so activating an axis or a topic may need more AI seats"
            " than the council's %(count)d."
        ) % {"count": count}
        yield Finding(Level.WARNING, "no_ai_seat", "council", problem, str(host_quorum.SEATING_AN_AGENT))


def _readable() -> bool:
    return catalog.has_table("django_migrations", "governance")
