"""Makes proposed topics official, each with one birth."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from governance.audit.recording import current
from governance.core.errors import Refusal
from governance.core.roles import Capability
from governance.council.actions import Action
from governance.council.kinds import Change, Description, Difference, Payload
from governance.council.models import Motion
from governance.host.models import Facet, Node, Request
from governance.registry.selectors import lookup
from governance.review.selectors import tally
from governance.topics.drafts import Draft
from governance.topics.models import UNOFFICIAL, WAITING, Backing, ProposedTopic, State
from governance.topics.revisions import summary
from governance.topics.selectors import duplicates, payloads, placement, similarity, vocabulary
from governance.topics.services import locking, writes
from governance.ui.links import url_of


def drafts_in(payload: Payload) -> list[Draft]:
    return [Draft.from_json(node) for node in payloads.whole(payload, "nodes")]


class Register(Change):
    """The payload has `axis_code`, `nodes` and `source`, the name of their file if they came in one."""

    kind = "topic_register"
    action = Action("register_topic_node", "high", gettext_noop("Make proposed topics official"))
    target_collection = writes.COLLECTION
    may_pass_alone = True
    filed_by = Capability.PROPOSE

    def target(self, payload: Payload) -> str:
        return str(payload["nodes"][0]["code"] if len(payload["nodes"]) == 1 else payload["axis_code"])

    def title(self, payload: Payload) -> str:
        first, count = payload["nodes"][0], payloads.length(payload, "nodes")
        text = _("Add %(count)d topics to %(axis)s") if count > 1 else _("Add topic %(name)s (%(code)s) to %(axis)s")
        name = Node(name=first["name"], name_en=first["name_en"]).label
        return text % {
            "name": name,
            "code": first["code"],
            "count": count,
            "axis": lookup.name_of(payload["axis_code"]),
        }

    def lock(self, payload: Payload) -> None:
        locking.lock_topics(payload["axis_code"])

    def snapshot(self, payload: Payload) -> Any:
        existing = Node.objects.filter(code__in=[node["code"] for node in payload["nodes"]])
        return {"official": sorted(existing.exclude(status__in=UNOFFICIAL).values_list("code", flat=True))}

    def check(self, payload: Payload) -> None:
        axis = vocabulary.open_axis(payload["axis_code"])
        # Pages call this too. A long list is checked when it is filed and when it is applied.
        if "list" not in payload:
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
        drafts, axis_code = [Draft.from_json(node) for node in payload["nodes"]], payload["axis_code"]
        codes, count = [draft.code for draft in drafts], payloads.length(payload, "nodes")
        about = {"count": count, "axis": lookup.name_of(axis_code)}
        differences = [Difference(draft.code, None, summary(draft)) for draft in drafts]
        if rest := payloads.link_to_rest(payload, "nodes"):
            differences.append(Difference("…", None, rest))
        behind = sum(counts.total() for counts in tally.of_nodes(codes).values())
        behind += sum(Backing.objects.filter(code__in=codes).values_list("entities", flat=True))
        question = _("Make these %(count)d topics official on %(axis)s?") % about
        if "roots" in payload:
            question += " " + _("Roots among them: %(roots)d.") % payload
        if len(drafts) == 1:
            name = Node(name=drafts[0].name, name_en=drafts[0].name_en).label
            question = _("Make “%(name)s” an official topic of %(axis)s?") % (about | {"name": name})
        birth = ngettext(
            "%(count)d topic code is taken for good. The topic can be deprecated later, but not deleted.",
            "%(count)d topic codes are taken for good. A topic can be deprecated later, but not deleted.",
            count,
        )
        return Description(
            question,
            differences,
            # An entity may stand behind several of the topics, so a sum is exact only for one.
            entities_touched=behind if count == 1 or not (behind or rest) else None,
            irreversible=[birth % about],
            warnings=[*_warnings(axis_code, drafts, whole=not rest), *payloads.warnings(payload)],
            target_url=url_of("topic", codes[0]) if len(codes) == 1 else url_of("axis", axis_code),
        )


def _warnings(axis_code: str, drafts: list[Draft], *, whole: bool) -> list[str]:
    """What depends on other topics as they are now. The duplicates among many topics were found at filing."""
    if not whole:
        return []
    own = {draft.code for draft in drafts}
    parents = {draft.parent_code for draft in drafts} - own - {None}
    linked = {code for draft in drafts for code in (*draft.extras.broader, *draft.extras.related)} - own
    waiting = ProposedTopic.objects.filter(code__in=parents, state__in=WAITING).order_by("code")
    official = Node.objects.filter(code__in=linked).exclude(status__in=UNOFFICIAL).values_list("code", flat=True)
    early = _("The parent %(code)s is not official yet. The council must approve it first.")
    unlinked = _("The link to %(code)s is made only if that topic is official first.")
    found = [early % {"code": parent.code} for parent in waiting]
    found += [unlinked % {"code": code} for code in sorted(linked.difference(official))]
    if len(drafts) == 1:
        alike = _("“%(name)s” resembles “%(other)s” (%(code)s).")
        others = similarity.Names(axis_code).like(drafts[0])[:1]
        found += [alike % {"name": drafts[0].name, "other": other.name, "code": other.code} for other in others]
        found += map(str, duplicates.by_case(drafts))
    return found[: payloads.LISTED_WARNINGS]
