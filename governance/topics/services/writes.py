"""The writes to `taxonomy` that topic changes share. Call these inside a recording."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import current
from governance.audit.services import births
from governance.core import sql
from governance.core.errors import DatabaseRefusal
from governance.host import topic_index
from governance.host.models import Birth, Facet, Node
from governance.host.selectors import catalog
from governance.registry.models import Axis
from governance.registry.services import ownership
from governance.topics.drafts import Draft
from governance.topics.models import COLLECTION, UNOFFICIAL, State
from governance.topics.selectors.hierarchy import Place
from governance.topics.services import extras
from governance.topics.signals import topics_activated

MANY = 200


def takes_candidate_rows() -> bool:
    """Whether the host's catalog lets a row be a candidate, and stay unborn."""
    gives_birth = any("birth" in source.lower() for source in catalog.trigger_sources(COLLECTION))
    return not gives_birth and catalog.accepts(COLLECTION, "status", State.CANDIDATE.value)


def store_candidates(axis: Axis, drafts: Sequence[Draft], placed: Sequence[Place]) -> None:
    """Gives proposed topics rows, so that candidates can name them. Where it cannot, they wait in their request."""
    if not (takes_candidate_rows() and Facet.objects.filter(code=axis.facet_code).exists()):
        return
    born = Birth.objects.filter(entity_code__in=[draft.code for draft in drafts])
    before = born.count()
    # The catalog does not show a birth that a trigger gives through another function, or a rule on two columns.
    try:
        with transaction.atomic():
            _store(axis, drafts, placed, State.CANDIDATE)
            transaction.set_rollback(born.count() > before)
    except IntegrityError:
        return


def activate(axis: Axis, drafts: Sequence[Draft], placed: Sequence[Place]) -> None:
    codes = [draft.code for draft in drafts]
    _store(axis, drafts, placed, State.ACTIVE)
    if Node.objects.filter(code__in=codes, status=State.ACTIVE, facet__code=axis.facet_code).count() < len(codes):
        raise DatabaseRefusal(_("The database did not keep every topic. Nothing was changed."))
    current().details |= {"topics": len(codes)}
    births.ensure_born(COLLECTION, codes)
    ownership.record_topics(axis, codes)
    if retired := [draft for draft in drafts if draft.extras.retired]:
        revise(retired)
        reject_waiting([draft.code for draft in retired], current().request_code)
    extras.write([draft for draft in drafts if draft.extras.as_json()])
    prepare_for_reading(len(placed))
    transaction.on_commit(lambda: topics_activated.send_robust(Node, axis_code=axis.pk, codes=codes), robust=True)


def revise(drafts: Sequence[Draft]) -> None:
    """Gives official topics the names, description and status of their drafts."""
    nodes = [
        draft.content
        | {
            "status": State.DEPRECATED if draft.extras.retired else State.ACTIVE,
            "replaced_by": draft.extras.replaced_by,
        }
        for draft in drafts
    ]
    if nodes:
        with _by_index(len(nodes)):
            host_writes.write(Node, "~", sql.load("topics/revise_nodes"), {"nodes": json.dumps(nodes)})
        prepare_for_reading(len(nodes))


def prepare_for_reading(written: int) -> None:
    """After a large change, whoever made it waits for the index and the statistics, so that no page has to."""

    def prepare() -> None:
        topic_index.refresh()
        sql.execute("ANALYZE (SKIP_LOCKED) governance.topics_proposedtopic (state, axis_code, motion_id)")

    if written >= MANY:
        transaction.on_commit(prepare, robust=True)


@contextmanager
def _by_index(rows: int) -> Iterator[None]:
    """A plan made for a small table reads it whole for each row, as the host's foreign keys would while it grows."""
    if rows >= MANY:
        sql.execute("SET LOCAL enable_seqscan = off; SET LOCAL jit = off; DISCARD PLANS")
    yield
    if rows >= MANY:
        sql.execute("SET LOCAL enable_seqscan TO DEFAULT")


def place(placed: Sequence[Place]) -> None:
    places = json.dumps([vars(place) for place in placed])
    host_writes.write(Node, "~", sql.load("topics/place_nodes"), {"places": places})


def mark(codes: Sequence[str], state: State) -> None:
    """Sets the status of those unofficial topics that have rows, if the host has such a status."""
    if catalog.accepts(COLLECTION, "status", state.value):
        statement = (
            "UPDATE public.taxonomy SET status = %(status)s"
            " WHERE code = ANY (%(codes)s) AND status = ANY (%(unofficial)s) AND status <> %(status)s RETURNING *"
        )
        params = {"status": state.value, "codes": list(codes), "unofficial": [str(each) for each in UNOFFICIAL]}
        host_writes.write(Node, "~", statement, params)


def reject_waiting(codes: Sequence[str], request_code: str | None) -> None:
    """Turns down the undecided assignments of topics that nobody can be given any more."""
    params = {"codes": list(codes), "request": request_code}
    current().details["assignments_rejected"] = sql.execute(sql.load("topics/reject_waiting"), params)


def _store(axis: Axis, drafts: Sequence[Draft], placed: Sequence[Place], state: State) -> None:
    by_code, levels = {draft.code: draft for draft in drafts}, defaultdict(list)
    for found in placed:
        if found.code in by_code:
            levels[found.depth].append(by_code[found.code].content | {"parent_code": found.parent})
    dated = "date_created" in catalog.columns(COLLECTION)
    insert = sql.load("topics/insert_nodes", dated=", date_created" if dated else "", now=", now()" if dated else "")
    with _by_index(len(placed)):
        for depth, nodes in sorted(levels.items()):
            params = {"nodes": json.dumps(nodes), "depth": depth, "status": state.value, "facet": axis.facet_code}
            host_writes.write(Node, "~", sql.load("topics/update_nodes"), params)
            host_writes.write(Node, "+", insert, params)
        place([found for found in placed if found.code not in by_code])
