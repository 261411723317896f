"""Reads notes, and finds the colleagues that a note may name."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from governance.core import lookups, sql
from governance.core.reads import Read
from governance.core.roles import HOLDERS, Capability
from governance.review.models import Assignment, Note
from governance.ui.pickers import MOST_OPTIONS, Found, Option, Picker

MOST_SHOWN = 50
# How far back a person's questions and their own notes are read.
MOST_READ = 500


def on_assignment(row: Assignment) -> list[Note]:
    return _latest(Note.objects.filter(entity_code=row.entity_code, node_code=row.node_id))


def on_request(code: str) -> list[Note]:
    return _latest(Note.objects.filter(entity_code="", node_code="", request_code=code))


def last_on_each(rows: Sequence[Assignment]) -> dict[tuple[str, str], Note]:
    """By entity and topic."""
    found = Note.objects.filter(
        entity_code__in={row.entity_code for row in rows}, node_code__in={row.node_id for row in rows}
    )
    last = found.order_by("entity_code", "node_code", "-pk").distinct("entity_code", "node_code")
    return {(note.entity_code, note.node_code): note for note in last}


def asked_of(user: User) -> list[Note]:
    """The questions that this person has yet to answer, latest first."""
    return list(Note.objects.raw(sql.load("review/notes/asked"), {"user": user.pk, "most": MOST_READ}))


def read_count_asked(user: User) -> Read[int]:
    """Planning the count costs more than a page's own query, so it is left out for someone who was never asked."""
    ever = Read("SELECT 1 FROM governance.review_remark WHERE asked_id = %s ORDER BY id DESC LIMIT 1", [user.pk], bool)
    return ever.then(lambda was_asked: len(asked_of(user)) if was_asked else 0)


def answers_to(user: User) -> list[Note]:
    return list(Note.objects.raw(sql.load("review/notes/answers"), {"user": user.pk, "most": MOST_READ}))


def colleague(name: str) -> User | None:
    return (
        _colleagues().filter(username=name).first() or _colleagues().filter(lookups.same_name("username", name)).first()
    )


def _colleagues() -> QuerySet[User]:
    """Those who can answer."""
    roles = Q(groups__name__in=HOLDERS[Capability.PROPOSE]) | Q(is_superuser=True)
    return User.objects.filter(roles, is_active=True).distinct().order_by("username")


def _suggested(text: str) -> Found:
    people = _colleagues().filter(lookups.has_text("username", text.removeprefix("@")))[:MOST_OPTIONS]
    return Found([Option(person.username, person.username, person.get_full_name()) for person in people])


def _latest(notes: QuerySet[Note]) -> list[Note]:
    return list(notes.order_by("-pk")[:MOST_SHOWN])[::-1]


COLLEAGUE_PICKER = Picker(_suggested)
