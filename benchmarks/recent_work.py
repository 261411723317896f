"""Gives databases of any size the same latest work, so that each page shows as many rows on one as on another."""

import os
import tempfile
from pathlib import Path

import orjson
from django.contrib.auth.models import User

from benchmarks import data
from benchmarks.console_jobs import command, seat_council
from governance.audit.jobs import ExportTrail
from governance.audit.ledger.services import verify
from governance.audit.models import Event
from governance.core import sql
from governance.core.actors import Operator
from governance.jobs import services as jobs
from governance.jobs.worker import run_waiting
from governance.review import services
from governance.review.models import Assignment
from governance.review.services import notes, samples
from governance.topics.services.requests import request_rename

FULL_PAGE = 55
FEW = 12
PROPOSER = "agent:latest"
OTHER_TOOLS = """
WITH filed AS (
    INSERT INTO public.approval_requests (code, title, target_collection, source, source_context)
    SELECT 'OTHER-' || n, 'From another tool', 'taxonomy', 'planner', '{"proposer": "agent:planner"}'
    FROM generate_series(1, %s) n RETURNING id
)
INSERT INTO public.apr_approvals (apr_id, approver, approver_type, decision, rationale)
SELECT id, 'another tool', 'ai_council', 'approve', 'Sound' FROM filed
"""


def check_ledger() -> None:
    """Fills the ledger's page. It must run while the ledger still verifies."""
    for _day in range(FEW):
        verify(actor=Operator("operator:benchmark"), daily=True)


def add() -> None:
    reviewer, colleague = (User.objects.get(username=name) for name in ("reviewer", "earlier_reviewer"))
    waiting, decided = _propose()
    notes.skip(actor=reviewer, ids=[row.pk for row in waiting[:FEW]])
    samples.draw(actor=reviewer, query=f"proposer={PROPOSER}", size=FULL_PAGE)
    _ask_council()
    services.approve(actor=reviewer, ids=[decided[0].pk])
    for row in decided[1:]:
        services.approve(actor=colleague, ids=[row.pk])
    for row in decided[-FEW:]:
        notes.on_assignment(actor=colleague, id=row.pk, text="Is this right?", ask=reviewer.username)
    for entry in Event.objects.order_by("-pk").values_list("pk", flat=True)[:FULL_PAGE]:
        jobs.start(actor=reviewer, kind=ExportTrail, args={"query": "", "entry": entry, "zone": "UTC"})
    run_waiting()
    sql.execute(OTHER_TOOLS, [FULL_PAGE])


def _ask_council() -> None:
    os.environ["CONSOLE_PASSWORD"] = data.PASSWORD
    command(["add_user", "admin", "--role", "admin"])
    seat_council()
    admin = User.objects.get(username="admin")
    for number in range(1, FEW + 1):
        name = f"Topic {number}, renamed"
        request_rename(actor=admin, code=f"T-{number}", name=name, name_en=name, description=None, reason="Clearer")


def _propose() -> tuple[list[Assignment], list[Assignment]]:
    """Candidates for new entities, all of one collection and topic: a page to leave waiting, and a page to decide."""
    born = "INSERT INTO public.birth_registry (entity_code, collection_name) SELECT unnest(%s::text[]), 'bulk_7'"
    keys = range(20_000_000, 20_000_000 + 2 * FULL_PAGE)
    sql.execute("INSERT INTO public.bulk_7 SELECT n, 'Record ' || n FROM unnest(%s::int[]) n", [list(keys)])
    codes = [f"bulk_7::{key}" for key in keys]
    sql.execute(born, [codes])
    model = next(data.candidates(data.Size(1))) | {"node_ref": "T-7", "confidence": 0.8, "created_by": PROPOSER}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "latest.jsonl"
        rows = (model | {"entity_collection": "bulk_7", "entity_code": code} for code in codes)
        file.write_bytes(b"\n".join(map(orjson.dumps, rows)))
        command(["import_candidates", str(file), "--axis", data.AXIS])
    proposed = list(Assignment.objects.filter(entity_code__in=codes).order_by("entity_code"))
    return proposed[:FULL_PAGE], proposed[FULL_PAGE:]
