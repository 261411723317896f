"""Keeps each waiting topic in at most one open request. Call these inside a service."""

import json
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.council import services as council
from governance.council.models import Motion
from governance.registry.models import Axis
from governance.topics import changes
from governance.topics.drafts import Draft
from governance.topics.models import WAITING, ProposedTopic
from governance.topics.selectors import duplicates, placement
from governance.topics.services import payloads, writes


def file(
    actor: Actor, axis: Axis, topics: Sequence[ProposedTopic], *, reason: str, origin: Mapping[str, Any] | None = None
) -> Motion:
    """Files one request for topics that share a proposer, and saves them as waiting in it.

    `origin` has the `source` and the `file` report of topics that came in a file.
    """
    drafts, first = [Draft.of(topic) for topic in topics], topics[0]
    roots = {"roots": sum(not draft.parent_code for draft in drafts)} if len(drafts) > 1 else {}
    payload = payloads.with_lists(
        {"axis_code": axis.pk, "source": "", **roots, **(origin or {})},
        nodes=[draft.as_json() for draft in drafts],
        duplicates=duplicates.find(axis.pk, drafts) if len(drafts) > 1 else [],
    )
    motion = council.propose(
        actor=actor,
        kind=changes.Register.kind,
        payload=payload,
        reason=reason,
        priority="high" if first.by_human else "normal",
        on_behalf_of=(first.proposer, first.proposer_id),
    )
    about: dict[str, Any] = {"request_code": motion.request.code, "axis_code": axis.pk, "row_count": len(topics)}
    with recording(actor, "topic.propose", reason=reason, subject=payload["source"] or motion.target, **about):
        writes.store_candidates(axis, drafts, placement.place_drafts(axis, drafts, placement.tree_with_proposals(axis)))
        for topic in topics:
            topic.motion = motion
        _save(topics)
    writes.prepare_for_reading(len(topics))
    return motion


def _save(topics: Sequence[ProposedTopic]) -> None:
    """In one statement. The ORM takes several times as long to compose so many rows."""
    columns, now = [field.attname for field in ProposedTopic._meta.concrete_fields], timezone.now()
    rows = [{column: getattr(topic, column) for column in columns} for topic in topics]
    for row in rows:
        # A new topic holds a placeholder for the database's default.
        row["proposed_at"] = row["proposed_at"] if isinstance(row["proposed_at"], datetime) else now
    excluded = ", ".join(f"excluded.{column}" for column in columns)
    statement = sql.load("topics/save_proposals", columns=", ".join(columns), excluded=excluded)
    sql.execute(statement, [json.dumps(rows, default=datetime.isoformat)])


def close_for_amendment(actor: Actor, motion: Motion, reason: str) -> list[ProposedTopic]:
    """Closes a request so that its content can change. Returns its topics, which the caller files again."""
    topics = ProposedTopic.objects.filter(motion=motion, state__in=WAITING)
    held = list(topics.order_by("code"))
    about: dict[str, Any] = {"request_code": motion.request.code, "axis_code": motion.axis_code, "row_count": len(held)}
    with recording(actor, "topic.amend", reason=reason, subject=motion.target, **about):
        topics.update(motion=None)
    council.supersede(actor=actor, code=str(motion.request.code), reason=reason)
    return held


def refile(actor: Actor, axis: Axis, motion: Motion, topics: Sequence[ProposedTopic]) -> None:
    """Files what is left of a closed request, with that request's reason. A topic whose parent is gone moves up."""
    if not topics:
        return
    tree = placement.tree_with_proposals(axis)
    tree.load(topic.parent_code for topic in topics)
    for topic in topics:
        topic.parent_code = placement.nearest_live_topic(tree, topic.parent_code)
    origin = {key: value for key, value in (motion.request.proposed_action or {}).items() if key in ("source", "file")}
    try:
        file(actor, axis, topics, reason=motion.request.evidence or str(motion.request.code), origin=origin)
    except Refusal as refusal:
        cause = _("The rest of request %(code)s could not be filed again: %(why)s")
        raise Refusal(cause % {"code": motion.request, "why": refusal}) from refusal
