"""Reads the topics that wait for the council: people's requests first, then by how much stands behind them."""

from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from governance.core import sql
from governance.core.text import fold
from governance.council.models import Motion
from governance.council.quorum import Voter
from governance.council.selectors import queue as council_queue
from governance.council.selectors import voters
from governance.host import topic_index
from governance.host.models import Node
from governance.topics.drafts import Draft
from governance.topics.models import UNOFFICIAL, WAITING, ProposedTopic, State
from governance.topics.revisions import extra_parts
from governance.topics.selectors import similarity, vocabulary

PAGE_SIZE = 25
# Stands for the proposer of a candidate row that another program inserted.
HOST_PROPOSER = "host"


@dataclass
class Waiting:
    code: str
    axis_code: str
    name: str
    name_en: str | None
    parent_code: str | None
    description: str | None
    state: str
    deferred: bool
    by_human: bool
    proposer: str
    proposer_id: int | None
    motion_id: int | None
    extras: dict[str, Any]
    candidates: int
    tags: int
    entities: int
    request_code: str | None = None
    parent_label: str = ""
    similar: list[similarity.Named] = field(default_factory=list)
    blocker: str = ""

    @property
    def names(self) -> Node:
        return Node(name=self.name, name_en=self.name_en)

    @property
    def state_label(self) -> str:
        return str(State(self.state).label)

    @property
    def details(self) -> dict[str, str]:
        return extra_parts(Draft.of(self))

    @property
    def seen(self) -> str:
        return Draft.of(self).fingerprint


@dataclass(frozen=True)
class Page:
    topics: list[Waiting]
    total: int
    more: bool


def waiting(
    *,
    axis_code: str | None = None,
    code: str | None = None,
    deferred: bool | None = None,
    text: str = "",
    after: str = "",
    size: int = PAGE_SIZE,
) -> Page:
    """`after` is the code of the last topic on the page before."""
    filters = {"axis": axis_code, "code": code, "deferred": deferred, "text": fold(text), "after": after}
    fixed = {"unofficial": [str(state) for state in UNOFFICIAL], "host": HOST_PROPOSER, "limit": size + 1}
    topic_index.refresh()
    rows = sql.rows(sql.load("topics/queue"), filters | fixed)
    total = max((row.pop("total") for row in rows), default=0)
    return Page([Waiting(**row) for row in rows[:size]], total, len(rows) > size)


def waiting_topic(code: str) -> ProposedTopic | None:
    """The topic, if it waits. One that another program inserted comes back unsaved."""
    node = Node.objects.select_related("facet", "parent").filter(code=code).first()
    if node and node.status not in UNOFFICIAL:
        return None
    if topic := ProposedTopic.objects.filter(code=code).first():
        return topic if topic.state in WAITING else None
    if node is None or node.status not in WAITING or (axis := vocabulary.axis_of(node)) is None:
        return None
    draft = Draft.of_node(node)
    origin = {"proposer": HOST_PROPOSER, "by_human": False, "fingerprint": draft.fingerprint}
    return ProposedTopic(**draft.content, **origin, axis_code=axis.pk, state=node.status)


def open_motions() -> QuerySet[Motion]:
    return council_queue.open_motions().select_related("request")


def explain(topics: list[Waiting]) -> None:
    """Fills in each topic's open request, its parent's name and the topics that it resembles."""
    motions = open_motions().filter(pk__in=[topic.motion_id for topic in topics if topic.motion_id])
    requests = dict(motions.values_list("pk", "request__code"))
    parents = [topic.parent_code for topic in topics if topic.parent_code]
    labels = {
        code: Node(name=name, name_en=name_en).label
        for model in (ProposedTopic, Node)
        for code, name, name_en in model.objects.filter(code__in=parents).values_list("code", "name", "name_en")
    }
    names = {code: similarity.Names(code) for code in {topic.axis_code for topic in topics}}
    for topic in topics:
        topic.request_code = requests.get(topic.motion_id)
        topic.parent_label = labels.get(topic.parent_code or "", "")
        topic.similar = names[topic.axis_code].like(topic)


def open_requests(code: str) -> list[Motion]:
    """The open requests that would change this official topic."""
    found = open_motions().filter(target=code, kind__startswith="topic_")
    return list(found.order_by("pk")[:PAGE_SIZE])


def is_barred_as_proposer(topic: ProposedTopic | Waiting, voter: Voter, *, alone: bool) -> bool:
    """`alone` says that the voter is a council of one, who may pass their own topics."""
    return not alone and voters.is_proposer(Motion(proposer=topic.proposer, proposer_id=topic.proposer_id), voter)
