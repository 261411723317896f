"""What can be undone, and what became of a request's rows."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.contrib.humanize.templatetags.humanize import intcomma
from django.db.models import QuerySet
from django.db.models.functions import Coalesce
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from governance.audit.models import Event
from governance.core import reads, sql
from governance.host.models import Node
from governance.host.selectors import entities
from governance.review.models import Act, Assignment

DECISIONS = [f"assignment.{name}" for name in ("approve", "reject", "retract", "confirm", "reopen")]
# Undoing these returns rows to the queue. Undoing any other would decide them, which is its own reviewer's right.
UNDONE_BY_ANYONE = {"assignment.approve", "assignment.reject"}
MOST_SEQUELS = 10
LONGEST_TITLE = 60

OF_ONE = {
    Act.Kind.APPROVE: _("Approved “%(topic)s” for %(entity)s"),
    Act.Kind.REJECT: _("Rejected “%(topic)s” for %(entity)s"),
    Act.Kind.RETRACT: _("Retracted “%(topic)s” from %(entity)s"),
    Act.Kind.CONFIRM: _("Confirmed “%(topic)s” for %(entity)s"),
    Act.Kind.REOPEN: _("Reopened “%(topic)s” for %(entity)s"),
    Act.Kind.REPLACE: _("Approved “%(topic)s” for %(entity)s, in place of its earlier value"),
    Act.Kind.CHANGE_TOPIC: _("Changed the topic from “%(topic)s” for %(entity)s"),
    Act.Kind.PROPOSE: _("Proposed “%(topic)s” for %(entity)s"),
    Act.Kind.VOTE: _("Voted on “%(topic)s” for %(entity)s"),
    Act.Kind.SHEET: _("Decided “%(topic)s” for %(entity)s on a sheet"),
}
OF_MANY = _("%(first)s, and %(count)s more")


@dataclass(frozen=True)
class Receipt:
    act: Act
    text: str


@dataclass(frozen=True)
class Sequel:
    """`later` are the entries that have since changed the decision's rows. `standing` counts the other rows."""

    event: Event
    later: list[dict[str, Any]]
    standing: int
    can_undo: bool


def undoable(reviewer: User) -> QuerySet[Act]:
    """The acts of this person's present sign-in, latest first."""
    signed_in_at = User.objects.filter(pk=reviewer.pk).values(at=Coalesce("last_login", "date_joined"))
    found = Act.objects.filter(reviewer_id=reviewer.pk, signed_in_at=signed_in_at[:1])
    return found.order_by("-pk")


def read_receipt(reviewer: User) -> reads.Read[Receipt | None]:
    """What `undo` would take back."""

    def build(rows: list[reads.Row]) -> Receipt | None:
        if not (rows and rows[0]["topic"]):
            return None
        act = reads.instance(Act, rows[0]["act"])
        act.assignment = reads.instance(Assignment, rows[0]["assignment"])
        act.assignment.node = reads.instance(Node, rows[0]["topic"])
        return Receipt(act, in_words(act))

    return reads.Read(sql.load("review/undo/last_act"), {"user": reviewer.pk}, build)


def receipt(reviewer: User) -> Receipt | None:
    return read_receipt(reviewer).alone()


def receipt_about(reviewer: User, entity_code: str) -> Receipt | None:
    """The same, if it is one row of this entity. On that entity's page, `u` should not undo a batch or other work."""
    found = receipt(reviewer)
    return found if found and (found.act.row_count, found.act.assignment.entity_code) == (1, entity_code) else None


def in_words(act: Act) -> str:
    row = act.assignment
    key = (row.entity_collection, row.entity_code)
    title = row.entity_title or entities.describe([key])[key].label
    text = OF_ONE[Act.Kind(act.kind)] % {"topic": row.node.label, "entity": Truncator(title).chars(LONGEST_TITLE)}
    return OF_MANY % {"first": text, "count": intcomma(act.row_count - 1)} if act.row_count > 1 else text


def decision_under(request_code: str) -> Event | None:
    return Event.objects.filter(request_code=request_code, action__in=DECISIONS).first()


def sequel(request_code: str, reader: User) -> Sequel | None:
    event = decision_under(request_code)
    if event is None:
        return None
    later = sql.rows(sql.load("review/undo/sequels"), {"event": event.pk, "most": MOST_SEQUELS})
    standing = max(event.row_count - int(later[0]["total"] if later else 0), 0)
    own = undoable(reader).filter(event_ids__contains=[event.pk]).exists()
    can_undo = not later and (own or event.action in UNDONE_BY_ANYONE)
    return Sequel(event, later, standing, can_undo)
