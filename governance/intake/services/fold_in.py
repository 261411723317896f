"""Folds old tags in, now and as their topics become official."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor, Agent
from governance.core.errors import Refusal, Unavailable
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.files.problems import excerpt
from governance.intake.selectors import old_tags, tag_matching
from governance.intake.selectors.old_tags import Key
from governance.intake.services.tag_transfer import PROPOSER, transfer
from governance.registry.models import Axis
from governance.review.services import gate
from governance.topics.drafts import Draft
from governance.topics.selectors import vocabulary
from governance.topics.services import propose_topics

TOPICS_A_REQUEST = 200


@dataclass(frozen=True)
class FoldInResult:
    """`added` to `left_out` count each entity and topic once. `unusable` rows have a key that names nothing."""

    tags: int = 0
    pilot_rows: int = 0
    added: int = 0
    quarantined: int = 0
    unchanged: int = 0
    waiting: int = 0
    left_out: int = 0
    unusable: int = 0
    topics_proposed: int = 0
    requests: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def fold_in(
    *,
    actor: Actor,
    axis_code: str,
    prefix: str,
    choices: Mapping[str, str] | None = None,
    dry_run: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> FoldInResult:
    """`choices` gives the topic code for some tags, by the text after their prefix. A rerun adds nothing."""
    require(actor, Capability.ADMINISTER)
    if not (prefix.strip() and prefix.isprintable()):
        raise Refusal(_("Give the text that the tags begin with, such as “topic:”."), field="prefix")
    axis, found = vocabulary.open_axis(gate.reviewed_axis(axis_code).pk), old_tags.find()
    if not found.query:
        raise Unavailable(" ".join([_("There is nothing to fold in."), *found.notices]))
    rows = found.keys(axis.pk, prefix)
    topics, drafts = _choose(axis, prefix, list(rows), choices or {})
    requests = []
    if not dry_run:
        _remember(actor, axis, prefix, topics)
        reason = f"Old tags that begin with “{prefix}” name these topics."
        for start in range(0, len(drafts), TOPICS_A_REQUEST):
            some = drafts[start : start + TOPICS_A_REQUEST]
            filed = propose_topics(actor=actor, axis_code=axis.pk, drafts=some, reason=reason, by_machine=True)
            requests += [filed.request_code] if filed.request_code else []
    unfiled = {draft.code for draft in drafts} if dry_run else ()
    counts = transfer(actor, axis, found, topics, unfiled=unfiled, dry_run=dry_run, progress=progress)
    for key, count in rows.items():
        counts["tags" if key.origin == old_tags.TAGS else "pilot_rows"] += count
        counts["unusable"] += 0 if key in topics else count
    return FoldInResult(**counts, topics_proposed=len(drafts), requests=requests, notices=found.notices)


def follow(*, axis_code: str, codes: list[str], **_signal: Any) -> None:
    """Proposes the tags that waited for these topics. The voter is not their proposer, so may review them."""
    if due := sql.rows(sql.load("intake/fold_in/due"), {"axis": axis_code, "codes": codes}):
        topics = {Key(row["origin"], row["tag_key"]): row["node_ref"] for row in due}
        transfer(Agent(PROPOSER), gate.reviewed_axis(axis_code), old_tags.find(), topics)


def _choose(axis: Axis, prefix: str, keys: list[Key], choices: Mapping[str, str]) -> tuple[dict[Key, str], list[Draft]]:
    """Each usable key's topic, and the drafts of those that are new. An earlier choice outlasts a rename."""
    known, slugs = tag_matching.Vocabulary(axis), {key: tag_matching.slug_of(key, prefix) for key in keys}
    spelling = {key: tag_matching.words(slug).casefold() for key, slug in slugs.items()}
    stored = sql.rows("SELECT origin, tag_key, node_ref FROM governance.folded_tag WHERE axis_code = %s", [axis.pk])
    earlier = {Key(row["origin"], row["tag_key"]): row["node_ref"] for row in stored if row["node_ref"] in known.states}
    settled = {spelling[key]: earlier[key] for key in keys if key in earlier}
    chosen = {}
    for slug, code in choices.items():
        name = tag_matching.words(slug.removeprefix(prefix)).casefold()
        if name not in spelling.values():
            raise Refusal(_("There is no tag %(tag)s.") % {"tag": excerpt(slug)})
        chosen[name] = vocabulary.official(excerpt(code, 255), axis).code
    matched = {
        key: chosen.get(spelling[key]) or earlier.get(key) or known.match(slugs[key]) or settled.get(spelling[key])
        for key in keys
    }
    drafts = tag_matching.drafts_for(axis, prefix, {slugs[key] for key, code in matched.items() if not code})
    topics = {key: code or drafts[slugs[key]].code for key, code in matched.items() if code or slugs[key] in drafts}
    return topics, list(dict.fromkeys(drafts.values()))


@service
def _remember(actor: Actor, axis: Axis, prefix: str, topics: Mapping[Key, str]) -> None:
    keys = json.dumps([key._asdict() | {"node_ref": code} for key, code in topics.items()])
    with recording(actor, "tag.match", subject=prefix, axis_code=axis.pk) as entry:
        entry.row_count = sql.execute(sql.load("intake/fold_in/remember"), {"axis": axis.pk, "keys": keys})
