"""Brings an axis's topics up to a new edition of their vocabulary."""

from typing import Any

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from governance.audit.recording import current
from governance.core.errors import Refusal
from governance.council import actions
from governance.council.kinds import Change, Description, Difference, Payload
from governance.host import topic_index
from governance.host.models import Facet, Request
from governance.host.models.requests import Risk
from governance.registry.selectors import lookup
from governance.review.selectors import tally
from governance.topics.changes.edits import Deprecate, Move, Rename
from governance.topics.changes.register import Register
from governance.topics.models import COLLECTION, ProposedTopic, State
from governance.topics.revisions import Effect, Revision
from governance.topics.selectors import editions, payloads, vocabulary
from governance.topics.services import extras, locking, writes
from governance.ui.links import url_of

# An edition must not be an easier way to what these do.
SAME_AS = {
    Effect.ADDED: Register.action,
    Effect.RENAMED: Rename.action,
    Effect.MOVED: Move.action,
    Effect.RETIRED: Deprecate.action,
}


class NewEdition(Change):
    """The payload has `axis_code`, `source`, `revisions`, and `effects`, which counts them."""

    kind = "topic_edition"
    action = actions.Action(
        "revise_topic_vocabulary", "high", gettext_noop("Add, rename, move and retire topics by a new edition")
    )
    target_collection = COLLECTION
    may_pass_alone = True

    def target(self, payload: Payload) -> str:
        return str(payload["axis_code"])

    def title(self, payload: Payload) -> str:
        return _("New edition of the topics of %(axis_code)s") % {"axis_code": lookup.name_of(payload["axis_code"])}

    def lock(self, payload: Payload) -> None:
        locking.lock_topics(payload["axis_code"])
        topic_index.refresh(exact=True)

    def snapshot(self, payload: Payload) -> Any:
        """The edition was compared with every official topic, so a change to any of them makes it stale."""
        return {"topics": topic_index.totals(vocabulary.open_axis(payload["axis_code"]).facet_code).official_digest}

    def check(self, payload: Payload) -> None:
        axis = vocabulary.open_axis(payload["axis_code"])
        if not Facet.objects.filter(code=axis.facet_code).exists():
            raise Refusal(_("Axis %(axis)s has no facet yet. The council must activate it first.") % {"axis": axis.pk})
        if payload["effects"][Effect.ADDED] and (blocker := actions.unclaimed(Register.action.code)):
            raise Refusal(blocker)
        needed = [_risk(action) for effect, action in SAME_AS.items() if payload["effects"][effect]]
        if _risk(self.action) < max(needed, default=0):
            raise Refusal(_("These changes need more votes than an edition does. Raise the edition's risk level."))
        if "list" not in payload:
            editions.place(axis, _revisions(payload["revisions"]))

    def apply(self, payload: Payload, request: Request) -> None:
        locking.take_axis_alone(payload["axis_code"])
        axis, revisions = vocabulary.open_axis(payload["axis_code"]), _revisions(payloads.whole(payload, "revisions"))
        added = [revision.after for revision in revisions if revision.before is None]
        changed = [revision.after for revision in revisions if revision.before]
        writes.activate(axis, added, editions.place(axis, revisions))
        ProposedTopic.objects.filter(code__in=[draft.code for draft in added]).update(state=State.ACTIVE)
        writes.revise(changed)
        extras.write(changed)
        writes.reject_waiting([r.after.code for r in revisions if Effect.RETIRED in r.effects], request.code)
        current().details |= payload["effects"]

    def describe(self, payload: Payload, before: Any) -> Description:
        effects, revisions = payload["effects"], _revisions(payload["revisions"])
        differences = [Difference(*revision.in_words()) for revision in revisions]
        if rest := payloads.link_to_rest(payload, "revisions"):
            differences.append(Difference("…", None, rest))
        counts = "; ".join(f"{effect.label}: {intcomma(effects[effect])}" for effect in Effect if effects[effect])
        question = _("Bring the topics of %(axis)s up to this edition? %(counts)s.")
        irreversible = []
        if effects[Effect.ADDED]:
            irreversible.append(_("The code of each added topic is taken for good."))
        if effects[Effect.RETIRED]:
            irreversible.append(_("A retired topic keeps its labels. Its candidates are rejected."))
        return Description(
            question % {"axis": payload["axis_code"], "counts": counts},
            differences,
            irreversible=irreversible,
            warnings=[*_retirement_warnings(payload, revisions), *payloads.warnings(payload)],
            target_url=url_of("axis", payload["axis_code"]),
        )


def _revisions(stored: list[Any]) -> list[Revision]:
    return [Revision.from_json(revision) for revision in stored]


def _risk(action: actions.Action) -> int:
    return Risk.values.index(actions.policy_for(action.code).risk_level)


def _retirement_warnings(payload: Payload, listed: list[Revision]) -> list[str]:
    found = []
    if payload["effects"][Effect.RETIRED] * 2 > payload["active_before"]:
        found.append(_("This retires most of the axis's topics. Check that the file is the whole vocabulary."))
    retired = {revision.after.code: revision.after for revision in listed if Effect.RETIRED in revision.effects}
    in_use = _("“%(name)s” (%(code)s) is retired. Its labels: %(approved)s. Its candidates: %(waiting)s.")
    for code, zones in tally.of_nodes(list(retired)).items():
        if zones.total():
            counts = {"approved": intcomma(zones["approved"]), "waiting": intcomma(zones.total() - zones["approved"])}
            found.append(in_use % {"name": retired[code].name, "code": code, **counts})
    return found[: payloads.LISTED_WARNINGS]
