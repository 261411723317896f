"""Writes notes, and remembers what a reviewer skipped."""

import re
from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.audit.recording import LONGEST_REASON
from governance.core import sql
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.text import is_storable
from governance.core.transactions import service
from governance.council.models import Motion
from governance.host.models import Request
from governance.review.models import Assignment, Note
from governance.review.selectors import notes
from governance.review.selectors.assessment import Blocker

MENTION = re.compile(r"(?<!\w)@([\w.@+-]*\w)")
MOST_MENTIONS = 5
SKIPS_KEPT = 500


@service
def on_assignment(*, actor: User, id: UUID, text: str, ask: str = "") -> Note:
    """`ask` is a colleague's username. Without it, the first colleague that the text names as @name is asked."""
    require(actor, Capability.PROPOSE)
    row = Assignment.objects.filter(pk=id).first()
    if row is None:
        raise Refusal(Blocker.MISSING.label)
    subject = {"entity_code": row.entity_code, "node_code": row.node_id, "request_code": ""}
    return _write(actor, subject, text, ask, assignment_id=row.pk, on_candidate=row.state == "candidate")


@service
def on_request(*, actor: User, code: str, text: str, ask: str = "") -> Note:
    require(actor, Capability.PROPOSE)
    key = Request.objects.filter(code=code).values_list("pk", flat=True).first() if code else None
    if key is None:
        raise Refusal(_("There is no such request."))
    is_open = Motion.objects.filter(pk=key, outcome=Motion.Outcome.OPEN).exists()
    subject = {"entity_code": "", "node_code": "", "request_code": code}
    return _write(actor, subject, text, ask, open_motion_id=key if is_open else None)


@service
def skip(*, actor: User, ids: Sequence[UUID]) -> None:
    require(actor, Capability.DECIDE)
    sql.execute(sql.load("review/notes/skip"), {"user": actor.pk, "ids": sql.array(ids), "kept": SKIPS_KEPT})


def _write(actor: User, subject: dict[str, str], text: str, ask: str, **columns: Any) -> Note:
    text = _checked(text)
    colleague = _colleague(actor, text, ask.strip())
    content = {"author_id": actor.pk, "text": text, "asked_id": colleague.pk if colleague else None}
    last = Note.objects.filter(**subject).order_by("-pk").first()
    if last and all(getattr(last, name) == value for name, value in content.items()):
        return last  # A form that is posted twice writes one note.
    asked = colleague.get_username() if colleague else ""
    return Note.objects.create(**subject, **content, **columns, author=actor.get_username(), asked=asked)


def _checked(text: str) -> str:
    if not text.strip():
        raise Refusal(_("Write the note first."), field="note")
    if not is_storable(text):
        raise Refusal(_("The note is not valid Unicode text."), field="note")
    if len(text) > LONGEST_REASON:
        raise Refusal(_("The note is longer than %(most)d characters.") % {"most": LONGEST_REASON}, field="note")
    return text.strip()


def _colleague(actor: User, text: str, ask: str) -> User | None:
    if not ask:
        named = (notes.colleague(name) for name in MENTION.findall(text)[:MOST_MENTIONS])
        return next((person for person in named if person and person != actor), None)
    person = notes.colleague(ask.removeprefix("@"))
    if person is None:
        raise Refusal(_("No reviewer or admin is called “%(text)s”.") % {"text": ask[:80]}, field="ask")
    return person
