"""Asks the council to change an official topic."""

from collections.abc import Iterable
from typing import Any

from governance.core.actors import Actor
from governance.council import services as council
from governance.council.models import Motion
from governance.host.models import Node
from governance.topics import changes
from governance.topics.drafts import Draft
from governance.topics.models import UNOFFICIAL
from governance.topics.selectors import vocabulary


def request_rename(
    *, actor: Actor, code: str, name: str, name_en: str | None, description: str | None, reason: str
) -> Motion:
    draft = Draft(code, name, name_en, description=description).tidied()
    texts = {"name": draft.name, "name_en": draft.name_en, "description": draft.description}
    return _file(actor, changes.Rename.kind, code, reason, texts)


def request_move(*, actor: Actor, code: str, parent_code: str | None, reason: str) -> Motion:
    return _file(actor, changes.Move.kind, code, reason, {"parent_code": parent_code or None})


def request_deprecation(*, actor: Actor, code: str, reason: str) -> Motion:
    return _file(actor, changes.Deprecate.kind, code, reason, {})


def request_owner(*, actor: Actor, code: str, owner: str, reason: str) -> Motion:
    return _file(actor, changes.ChangeOwner.kind, code, reason, {"owner": owner})


def request_merge(*, actor: Actor, code: str, into: str, reason: str) -> Motion:
    return _file(actor, changes.Merge.kind, code, reason, {"into": into})


def request_split(*, actor: Actor, code: str, parts: Iterable[str | Draft], reason: str) -> Motion:
    """A part is the code of an official topic, or a draft of a new one."""
    drafts = [(Draft(part, "") if isinstance(part, str) else part).tidied() for part in parts]
    existing = Node.objects.filter(code__in=[draft.code for draft in drafts]).exclude(status__in=UNOFFICIAL)
    official = set(existing.values_list("code", flat=True))
    new = [draft for draft in drafts if draft.name and draft.code not in official]
    payload = {"parts": [d.code for d in drafts if d not in new], "new_parts": [draft.content for draft in new]}
    return _file(actor, changes.Split.kind, code, reason, payload)


def _file(actor: Actor, kind: str, code: str, reason: str, payload: dict[str, Any]) -> Motion:
    about = {"axis_code": vocabulary.axis_code_of(code), "code": code}
    return council.propose(actor=actor, kind=kind, payload=about | payload, reason=reason)
