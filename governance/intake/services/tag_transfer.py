"""Streams the tags of official topics through the input gate, and counts those that must wait."""

import json
import tempfile
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from itertools import islice
from typing import IO

import orjson
from django.db import connection

from governance.core import sql
from governance.core.actors import Actor
from governance.core.transactions import service
from governance.host.models import Node
from governance.intake.selectors.old_tags import Key, Sources
from governance.registry.models import Axis
from governance.review.models.assignment import AssignedBy
from governance.review.services import gate
from governance.topics.models import WAITING, Backing, State
from governance.topics.selectors import placement

PROPOSER = "fold_in"
# Each batch commits by itself, so that no lock is held for long and a killed run can be resumed.
BATCH = 20_000


def transfer(
    actor: Actor,
    axis: Axis,
    sources: Sources,
    topics: Mapping[Key, str],
    *,
    unfiled: Collection[str] = (),
    dry_run: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Counter[str]:
    """Counts each entity and topic once. `unfiled` are the topics that a dry run would have proposed."""
    if not (sources.query and topics):
        return Counter()
    tree, keys = placement.tree_with_proposals(axis), []
    for key, code in topics.items():
        lineage = tree.lineage(code)
        status = tree.places[lineage[-1]].status if lineage[-1] in tree.places else None
        fate = "ready" if status == State.ACTIVE else "waiting" if status in WAITING or code in unfiled else "left_out"
        keys.append(key._asdict() | {"node_ref": lineage[-1], "lineage": lineage, "fate": fate})
    # The connection cannot feed the gate while it is still reading, so the rows wait on disk.
    with tempfile.TemporaryFile() as spool:
        counts = _spool(axis, sources, json.dumps(keys), spool, dry_run)
        total, done = counts.pop("ready", 0), 0
        spool.seek(0)
        while lines := list(islice(spool, BATCH)):
            counts += _submit(actor, axis, lines, dry_run)
            done += len(lines)
            if progress:
                progress(done, total)
    if not dry_run:
        settled = {code for key in keys if key["fate"] != "waiting" for code in key["lineage"]}
        Backing.objects.filter(code__in=settled).delete()
    return counts


@service
def _spool(axis: Axis, sources: Sources, keys: str, spool: IO[bytes], dry_run: bool) -> Counter[str]:
    spool.seek(0)
    spool.truncate()  # An earlier attempt may have given way.
    params = {"axis": axis.pk, "prefix": "", "keys": keys, "longest": gate.LONGEST_CODE}
    sql.execute(sql.load("intake/fold_in/stage", sources=sources.query), params)
    if not dry_run:
        sql.execute(sql.load("intake/fold_in/backing"))
    columns = "json_build_array(entity_collection, entity_code, node_ref, confidence::text, origins)::text"
    statement = sql.compose(
        "COPY (SELECT {columns} FROM pg_temp.fold_pairs WHERE fate = 'ready') TO STDOUT", columns=columns
    )
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        for (line,) in copy.rows():
            spool.write(line.encode() + b"\n")
    fates = sql.rows("SELECT fate, count(*) AS n FROM pg_temp.fold_pairs GROUP BY fate")
    return Counter({row["fate"]: row["n"] for row in fates})


@service
def _submit(actor: Actor, axis: Axis, lines: list[bytes], dry_run: bool) -> Counter[str]:
    proposals = [_proposal(number, line) for number, line in enumerate(lines, 1)]
    if not dry_run:
        gate.lock_gate(axis.pk)
    # A topic may have been merged or deprecated since the rows were read. The next run follows it.
    named = Node.objects.filter(code__in={proposal.node_ref for proposal in proposals}, status=State.ACTIVE)
    active = set(named.values_list("code", flat=True))
    ready = [proposal for proposal in proposals if proposal.node_ref in active]
    report = gate.submit(
        actor=actor, axis_code=axis.pk, proposals=ready, dry_run=dry_run, action="assignment.fold_in", source=PROPOSER
    )
    return Counter(
        added=report.added + report.superseded,
        quarantined=report.quarantined,
        unchanged=report.unchanged,
        left_out=len(proposals) - len(ready),
    )


def _proposal(number: int, line: bytes) -> gate.Proposal:
    collection, code, node, confidence, origins = orjson.loads(line)
    return gate.Proposal(
        number,
        collection,
        code,
        node,
        created_by=PROPOSER,
        assigned_by=AssignedBy.TOOL.value,
        confidence=confidence,
        evidence=[{"kind": "tag", "ref": tag} for tag in dict.fromkeys(origin["tag"] for origin in origins)],
        provenance={"source": origins[0]["table"], "extraction_method": PROPOSER, "origins": origins},
    )
