"""The console's side of the benchmark. Each job goes through a public command or service."""

import io
import os
import time

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.data import AXIS, PASSWORD, Size
from benchmarks.web import approval_of
from governance.audit.ledger.services import verify
from governance.core import sql
from governance.core.actors import Agent, Operator
from governance.council import services as council
from governance.council.models import Motion, Seat
from governance.host.services.standalone import create_host_tables
from governance.review import services

SOME = """SELECT id FROM governance.axis_assignment WHERE zone = 'candidate' AND status = 'active'
          AND confidence >= %s AND confidence < %s ORDER BY id LIMIT %s"""


def create_host() -> None:
    create_host_tables()


def command(arguments: list[str]) -> None:
    call_command(*arguments, stdout=io.StringIO())


def set_up() -> None:
    command(["setup", "--uncertain", f"FAC-08={AXIS}"])
    add_reviewers(["reviewer", "earlier_reviewer"])


def add_reviewers(names: list[str]) -> None:
    os.environ["CONSOLE_PASSWORD"] = PASSWORD
    for name in names:
        if not User.objects.filter(username=name).exists():
            command(["add_user", name, "--role", "reviewer"])


def decide_some(scale: float) -> None:
    """Gives the database a past: 15% approved and 5% rejected in batches, and 0.2% decided one at a time."""
    size, reviewer = Size(scale), User.objects.get(username="earlier_reviewer")
    for decide, least, most, count in ((services.approve, 0.7, 0.98, 150_000), (services.reject, 0, 0.7, 50_000)):
        ids = sql.column(SOME, [least, most, size.of(count)])
        for start in range(0, len(ids), 5_000):
            decide(actor=reviewer, ids=ids[start : start + 5_000], reason="Part of the benchmark's past")
    decide_singly(size.of(2_000))


def approve(ids: list[str]) -> float:
    reviewer, started = User.objects.get(username="reviewer"), time.perf_counter()
    if services.approve(actor=reviewer, ids=ids).labels_added != len(ids):
        raise RuntimeError("Not every row was approved.")
    return time.perf_counter() - started


def decide_singly(count: int) -> None:
    reviewer = User.objects.get(username="earlier_reviewer")
    for key in sql.column(SOME, [0.7, 0.98, count]):
        services.approve(actor=reviewer, ids=[key])


@transaction.atomic
def check_ledger(daily: bool) -> float:
    """The result is not kept, so the next check has the same work."""
    started = time.perf_counter()
    check = verify(actor=Operator("operator:benchmark"), daily=daily)
    transaction.set_rollback(True)
    if not check.intact or bool(check.skipped) != daily:
        raise RuntimeError("The ledger check did not pass, or was of the other kind.")
    return time.perf_counter() - started


def pass_request() -> float:
    """Votes the one open request in, as a president and two AI seats. Gives the deciding vote's seconds."""
    code = str(Motion.objects.get(outcome="open").request.code)
    for agent in (Agent("agent:council-1"), Agent("agent:council-2")):
        council.vote(actor=agent, code=code, decision="approve", rationale="Sound")
    president, started = User.objects.get(username="president"), time.perf_counter()
    if council.vote(actor=president, code=code, decision="approve", rationale="Agreed").outcome != "applied":
        raise RuntimeError("The request did not pass.")
    return time.perf_counter() - started


def seat_council() -> None:
    os.environ["CONSOLE_PASSWORD"] = PASSWORD
    command(["add_user", "president", "--role", "president"])
    for name in ("agent:council-1", "agent:council-2"):
        Seat.objects.create(name=name, kind=Seat.Kind.AI, agent_name=name)


def download(path: str) -> dict[str, float]:
    client = _signed_in()
    client.get("/admin/export/")  # A process's first request imports every view, which is start-up.
    started = time.perf_counter()
    lines = sum(chunk.count(b"\n") for chunk in client.get(path).streaming_content)  # type: ignore[attr-defined]
    return {"lines": lines, "seconds": time.perf_counter() - started}


def count_keystroke() -> dict[str, int]:
    """The most statements that one of several approvals ran, with BEGIN, COMMIT and savepoints."""
    client, counts = _signed_in(), []
    reply = client.get("/admin/review/")
    for _keystroke in range(5):
        path, fields = approval_of(reply.text)
        with CaptureQueriesContext(connection) as captured:
            reply = client.post(f"/admin/{path}", fields, headers={"X-Requested-With": "fetch"})
        if 'data-said="Approved' not in reply.text:
            raise RuntimeError("The keystroke approved nothing.")
        counts.append(len(captured))
    # The first also fills what a process remembers.
    return {"statements": max(counts[1:]), "first_statements": counts[0]}


def _signed_in() -> Client:
    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.get(username="reviewer"))
    return client
