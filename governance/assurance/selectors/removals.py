"""Who wrote the labels that a repair would remove, whether that needs the council, and what can be put back."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.assurance.selectors.plans import REPAIR, Action, Plan
from governance.audit.models import Event
from governance.core import sql
from governance.council import actions
from governance.council.quorum import shortfall
from governance.council.selectors import voters
from governance.council.selectors.constitution import removal_limit

REPAIR_KIND, HOST_REMOVAL_KIND, PUT_BACK_KIND = "label_repair", "host_label_removal", "label_put_back"
ALONE = "finding.remove"
MOST_WRITERS = 20


@dataclass(frozen=True)
class Route:
    """How a repair is decided. With no `kind` of request, the reviewer's own vote is enough."""

    kind: str | None
    writers: list[dict[str, Any]]
    allowance: int = 0

    @property
    def host_labels(self) -> int:
        return sum(writer["labels"] for writer in self.writers if not writer["by_console"])


def route(actor: User, plan: Plan) -> Route:
    if plan.action not in {Action.RESTORE, Action.REMOVE}:
        return Route(None, [])
    kind = None if decides_alone(actor) else REPAIR_KIND
    if plan.action == Action.RESTORE:
        return Route(kind, [])
    found = Route(kind, writers_of(plan), _allowance(actor))
    return Route(HOST_REMOVAL_KIND, found.writers, found.allowance) if found.host_labels > found.allowance else found


def decides_alone(actor: User) -> bool:
    return not shortfall(actions.policy_for(REPAIR.code), [voters.as_reviewer(actor)])


def writers_of(plan: Plan) -> list[dict[str, Any]]:
    """The plan's labels, counted by what wrote them, the largest group first."""
    return sql.rows(sql.load("assurance/repairs/writers"), {"ids": sql.array(item.label_id for item in plan.items)})


def in_words(writers: list[dict[str, Any]]) -> list[str]:
    return [_writer_in_words(writer) for writer in writers[:MOST_WRITERS]]


def _writer_in_words(writer: dict[str, Any]) -> str:
    if writer["by_console"]:
        return _("Written by the console: %(labels)d.") % writer
    if writer["rule"]:
        return _("Written by another program, by the rule “%(rule)s”: %(labels)d.") % writer
    if writer["assigned_by"]:
        return _("Written by another program, as “%(assigned_by)s”: %(labels)d.") % writer
    return _("Written by another program, which gave no name: %(labels)d.") % writer


def _allowance(actor: User) -> int:
    """It is spent over 24 hours, so that many small removals do not add up to a large one."""
    recent = Event.objects.filter(action=ALONE, actor_id=actor.pk, at__gt=timezone.now() - timedelta(hours=24))
    spent = sum(details.get("host_labels", 0) for details in recent.values_list("details", flat=True))
    return max(0, removal_limit() - spent)


def removals() -> QuerySet[Event]:
    """The audit entries in which a repair removed labels, newest first."""
    by_council = Q(action__in=["request.vote", "request.apply"], details__kind__in=[REPAIR_KIND, HOST_REMOVAL_KIND])
    return Event.objects.filter(Q(action=ALONE) | by_council, details__has_key="labels_removed").order_by("-at")


def put_back_verdicts(event_id: int) -> list[dict[str, Any]]:
    """Each label that the entry removed, with its `blocker` if it cannot come back."""
    return sql.rows(sql.load("assurance/repairs/put_back_assess"), {"event": event_id})


def put_back_blockers() -> dict[str, str]:
    return {
        "present": _("The entity has this label again."),
        "topic_gone": _("The topic is no longer active."),
        "full": _("The entity has been given another label since, and has no room for this one."),
    }


def put_back_needs_council(actor: User, removal: Event) -> bool:
    """One reviewer does not reverse what the council decided."""
    return removal.action != ALONE or not decides_alone(actor)
