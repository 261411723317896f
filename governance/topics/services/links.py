"""Adds and ends related, broader and narrower links."""

from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason, recording
from governance.core.actors import Actor
from governance.core.errors import Refusal, Stale
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.host.models import Edge, Node
from governance.host.selectors import catalog
from governance.topics.selectors import edges, vocabulary
from governance.topics.selectors.edges import LinkKind, Subtype
from governance.topics.selectors.hierarchy import TopicTree
from governance.topics.services import edge_writes, locking


@service
def link(
    *,
    actor: Actor,
    code: str,
    other_code: str,
    kind: str,
    reason: str,
    subtype: str = "",
    confidence: float | None = None,
) -> Edge:
    """Says that the other topic is related to, broader than or narrower than this one."""
    require(actor, Capability.ADMINISTER)
    catalog.require_table(edges.TABLE)
    reason = clean_reason(reason, required=True)
    if kind not in LinkKind.values:
        raise Refusal(_("A link is related, broader or narrower."), field="kind")
    _check_qualities(kind, subtype, confidence)
    vocabulary.topic(other_code, field="other_code")
    here, there = vocabulary.axis_code_of(code), vocabulary.axis_code_of(other_code)
    locking.lock_topics(here, there)
    if kind != LinkKind.RELATED and here != there:
        raise Refusal(_("Only a related link can lead to another axis."), field="other_code")
    source = vocabulary.official(code, vocabulary.open_axis(here))
    target = vocabulary.official(other_code, vocabulary.open_axis(there), field="other_code")
    if blocker := _link_blocker(TopicTree(), code, other_code, kind):
        raise Refusal(blocker, field="other_code")
    details = {"kind": str(kind), "other": other_code}
    with recording(actor, "topic.link", reason=reason, subject=code, axis_code=here, details=details):
        return edge_writes.add(source, target, kind, str(subtype) or None, confidence)


@service
def unlink(*, actor: Actor, code: str, edge_id: int, reason: str) -> None:
    require(actor, Capability.ADMINISTER)
    reason = clean_reason(reason, required=True)
    axis_code = vocabulary.axis_code_of(code)
    locking.lock_topics(axis_code)
    found = next((link for link in edges.of(code) if link.id == edge_id), None)
    if found is None:
        raise Stale(_("That link has already ended."))
    details = {"kind": found.kind, "other": found.target}
    with recording(actor, "topic.unlink", reason=reason, subject=code, axis_code=axis_code, details=details):
        edge_writes.end(found)


def hand_over(source: Node, target: Node) -> None:
    """Ends a merged topic's links, and gives its successor those that add something and close no cycle."""
    old = edges.of(source.code)
    for found in old:
        edge_writes.end(found)
    tree = TopicTree()
    for found in old:
        if found.target == source.code or _link_blocker(tree, target.code, found.target, found.kind):
            continue
        other = vocabulary.topic(found.target)
        edge_writes.add(
            target,
            other,
            found.kind,
            found.subtype,
            found.confidence,
            merged_from=source.code,
            earlier=found.provenance,
        )
        if found.kind != LinkKind.RELATED:
            narrow, broad = edges.upward(target.code, other.code, found.kind)
            tree.broader[narrow].add(broad)


def _check_qualities(kind: str, subtype: str, confidence: float | None) -> None:
    if confidence is not None and not 0 <= confidence <= 1:
        raise Refusal(_("A confidence is from 0 to 1."), field="confidence")
    if subtype and subtype not in Subtype.values:
        raise Refusal(_("A subtype is synonym, subsumption or contradiction."), field="subtype")
    if subtype == Subtype.SUBSUMPTION and kind == LinkKind.RELATED:
        raise Refusal(_("Subsumption has a direction. Choose broader or narrower."), field="subtype")
    if subtype in (Subtype.SYNONYM, Subtype.CONTRADICTION) and kind != LinkKind.RELATED:
        raise Refusal(_("Only a related topic is a synonym or a contradiction."), field="subtype")


def _link_blocker(tree: TopicTree, code: str, other: str, kind: str) -> str | None:
    if code == other:
        return _("A topic cannot be linked to itself.")
    if any((link.target, link.kind) == (other, kind) for link in edges.of(code)):
        return _("These topics already have this link.")
    if kind != LinkKind.RELATED:
        narrow, broad = edges.upward(code, other, kind)
        if narrow in tree.above([broad]):
            cause = _("That would make a cycle: %(narrow)s is already broader than %(broad)s.")
            return cause % {"narrow": narrow, "broad": broad}
    return None
