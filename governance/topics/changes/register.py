"""Makes proposed topics official, each with one birth."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.audit.recording import current
from governance.core.errors import Refusal
from governance.core.roles import Capability
from governance.council.actions import Action
from governance.council.kinds import Change, Description, Difference, Payload
from governance.council.models import Motion
from governance.host.models import Facet, Node, Request
from governance.review.selectors import tally
from governance.topics.drafts import Draft
from governance.topics.models import UNOFFICIAL, WAITING, Backing, ProposedTopic, State
from governance.topics.selectors import placement, similarity, vocabulary
from governance.topics.services import locking, writes
from governance.ui.links import url_of

LISTED_TOPICS = 200
LISTED_WARNINGS = 20


def drafts_in(payload: Payload) -> list[Draft]:
    return [Draft(**node) for node in payload["nodes"]]


class Register(Change):
    """The payload has `axis_code`, `nodes` and `source`, the name of their file if they came in one."""

    kind = "topic_register"
    action = Action("register_topic_node", "high", "Make proposed topics official")
    target_collection = writes.COLLECTION
    may_pass_alone = True
    filed_by = Capability.PROPOSE

    def target(self, payload: Payload) -> str:
        return str(payload["nodes"][0]["code"] if len(payload["nodes"]) == 1 else payload["axis_code"])

    def title(self, payload: Payload) -> str:
        first, *others = payload["nodes"]
        text = _("Add %(count)d topics to %(axis)s") if others else _("Add topic %(name)s (%(code)s) to %(axis)s")
        return text % (first | {"count": len(others) + 1, "axis": payload["axis_code"]})

    def lock(self, payload: Payload) -> None:
        locking.lock_topics(payload["axis_code"])

    def snapshot(self, payload: Payload) -> Any:
        existing = Node.objects.filter(code__in=[node["code"] for node in payload["nodes"]])
        return {"official": sorted(existing.exclude(status__in=UNOFFICIAL).values_list("code", flat=True))}

    def check(self, payload: Payload) -> None:
        axis = vocabulary.open_axis(payload["axis_code"])
        placement.place_drafts(axis, drafts_in(payload), placement.tree_with_proposals(axis))

    def apply(self, payload: Payload, request: Request) -> None:
        axis, drafts = vocabulary.open_axis(payload["axis_code"]), drafts_in(payload)
        if not Facet.objects.filter(code=axis.facet_code).exists():
            raise Refusal(_("Axis %(axis)s has no facet yet. The council must activate it first.") % {"axis": axis.pk})
        writes.activate(
            axis, drafts, placement.place_drafts(axis, drafts, placement.tree_with_proposals(axis), now=True)
        )
        ProposedTopic.objects.filter(code__in=[d.code for d in drafts]).update(state=State.ACTIVE, deferred=False)

    def dropped(self, request: Request, outcome: str) -> None:
        """A topic that nobody decided stays in the queue, and so does a withdrawn one that something stands behind."""
        topics = ProposedTopic.objects.filter(motion=request.pk, state__in=WAITING)
        if outcome in (Motion.Outcome.EXPIRED, Motion.Outcome.FAILED) or not (first := topics.first()):
            return
        locking.lock_topics(first.axis_code)
        codes = list(topics.values_list("code", flat=True))
        state = State.REJECTED if outcome == Motion.Outcome.REJECTED else State.WITHDRAWN
        # An AI seat can defeat a topic, but only a person decides the assignments behind it.
        if state == State.REJECTED and current().actor_id is not None:
            # Another program may have made one of them official meanwhile.
            unofficial = Node.objects.filter(code__in=codes, status__in=UNOFFICIAL)
            writes.reject_waiting(list(unofficial.values_list("code", flat=True)), request.code)
        elif state == State.WITHDRAWN:
            behind = tally.of_nodes(codes)
            codes = [code for code in codes if not behind[code].total()]
        topics.filter(code__in=codes).update(state=state, deferred=False)
        writes.mark(codes, state)

    def describe(self, payload: Payload, before: Any) -> Description:
        drafts, axis_code = drafts_in(payload), payload["axis_code"]
        codes, about = [draft.code for draft in drafts], {"count": len(drafts), "axis": axis_code}
        differences = [Difference(draft.code, None, _summary(draft)) for draft in drafts[:LISTED_TOPICS]]
        if more := len(drafts[LISTED_TOPICS:]):
            differences.append(Difference("…", None, _("%(count)d more, listed in the topic queue") % {"count": more}))
        behind = sum(counts.total() for counts in tally.of_nodes(codes).values())
        behind += sum(Backing.objects.filter(code__in=codes).values_list("entities", flat=True))
        question = _("Make these %(count)d topics official on %(axis)s?") % about
        if len(drafts) == 1:
            question = _("Make “%(name)s” an official topic of %(axis)s?") % (about | {"name": drafts[0].name})
        birth = ngettext(
            "%(count)d birth is recorded. A topic can be deprecated later, but its code stays taken.",
            "%(count)d births are recorded. A topic can be deprecated later, but its code stays taken.",
            len(drafts),
        )
        return Description(
            question,
            differences,
            # An entity may stand behind several of the topics, so a sum is exact only for one.
            entities_touched=behind if len(drafts) == 1 or not behind else None,
            irreversible=[birth % about],
            warnings=_warnings(axis_code, drafts)[:LISTED_WARNINGS],
            target_url=url_of("topic", codes[0]) if len(codes) == 1 else url_of("axis", axis_code),
        )


def _summary(draft: Draft) -> str:
    place = _("under %(parent)s") % {"parent": draft.parent_code} if draft.parent_code else _("a root topic")
    names = " / ".join(dict.fromkeys(filter(None, [draft.name, draft.name_en])))
    return f"{names}, {place}" + (f": {draft.description}" if draft.description else "")


def _warnings(axis_code: str, drafts: list[Draft]) -> list[str]:
    parents = {draft.parent_code for draft in drafts} - {draft.code for draft in drafts}
    waiting = ProposedTopic.objects.filter(code__in=parents - {None}, state__in=WAITING).order_by("code")
    early = _("The parent %(code)s is not official yet. The council must approve it first.")
    alike = _("“%(name)s” resembles “%(other)s” (%(code)s).")
    names = similarity.Names(axis_code)
    return [early % {"code": parent.code} for parent in waiting] + [
        alike % {"name": draft.name, "other": other.name, "code": other.code}
        for draft in drafts[:LISTED_TOPICS]
        for other in names.like(draft)[:1]
    ]
