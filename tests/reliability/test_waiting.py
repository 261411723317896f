"""Nobody waits without bound, and the host never loses to the console."""

import html
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import pytest
from django.core.management import CommandError
from django.db import connection
from django.http import HttpResponse

from governance.console.operations.waiting import WaitingMiddleware
from governance.core import locks, patience, sql
from governance.core.errors import Busy
from governance.core.locks import Lock
from governance.core.patience import patient
from governance.core.transactions import service
from governance.host.models import Label, Node, Request
from governance.review.models import Assignment
from governance.review.services import approve, change_topic, gate
from governance.topics import services as topics
from governance.ui.links import url_of
from tests.api.support import Caller
from tests.console.support import plain_pages
from tests.support.commands import run
from tests.support.concurrency import race, wait_until
from tests.support.factories import AGENT, AXIS, PROVENANCE, candidate, candidates, proposal, submit, unit
from tests.support.meanwhile import in_background, locked, uncommitted
from tests.support.serving import serving, sign_in, web_session
from tests.topics.support import Council, draft, propose

WAITING = "SELECT count(*) FROM pg_locks WHERE NOT granted AND pid <> pg_backend_pid()"
REASON = "\nNot about <b>backups</b>, Đức says."


def someone_waits(other):
    wait_until(lambda: other.execute(WAITING).fetchone() != (0,))


def fields_of(page):
    hidden = re.findall(r'<input type="hidden" name="(\w+)" value="(.*?)">', page, re.DOTALL)
    typed = re.findall(r'<textarea [^>]*name="(\w+)"[^>]*>\n(.*?)</textarea>', page, re.DOTALL)
    return {name: html.unescape(value) for name, value in hidden + typed}


@pytest.mark.parametrize(
    "first_step", ["ALTER TABLE entity_labels ADD first text", "CREATE INDEX ON entity_labels (rule_id)"]
)
def test_a_keystroke_gives_way_to_a_host_migration_and_then_succeeds(db, reviewer, first_step):
    row, requests = candidate(), Request.objects.count()
    db.execute(f"ALTER DATABASE {db.name} SET deadlock_timeout = '1s'")
    db.activate()
    assert sql.value("SHOW lock_timeout") == "250ms"

    with db.connect(autocommit=False) as host:
        host.execute(first_step)
        with in_background(lambda: approve(actor=reviewer, ids=[row.pk])) as approving:
            someone_waits(host)
            host.execute("ALTER TABLE entity_labels ADD note text; ALTER TABLE taxonomy ADD note text")
            host.commit()

    assert approving.result().decided == 1
    assert Request.objects.count() == requests + 1
    assert sql.value("SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()") == 0


def test_reads_and_imports_give_way_too_and_outlast_a_short_migration(db):
    read = "SELECT count(*) FROM public.taxonomy t JOIN public.birth_registry b ON b.entity_code = t.code"
    stream = (proposal(number, line=number) for number in (1, 2))
    for number, (work, expected) in enumerate(
        [
            (lambda: sql.value(read), sql.value(read)),
            (lambda: gate.submit(actor=AGENT, axis_code=AXIS, proposals=stream).added, 2),
        ]
    ):
        with locked(db, "birth_registry") as host, in_background(work) as working:
            host.execute("SET LOCAL deadlock_timeout = '5s'")
            someone_waits(host)
            host.execute(
                f"ALTER TABLE taxonomy ADD note_{number} text; ALTER TABLE axis_registry ADD note_{number} text"
            )
            host.commit()
        assert working.result() == expected


def test_the_loser_of_a_deadlock_is_run_again(db):
    both_hold_one, runs = threading.Barrier(2), []

    @service
    def take(first, second):
        runs.append(first)
        locks.lock(first)
        if runs.count(first) == 1:
            both_hold_one.wait(60)
        locks.lock(second)
        return "done"

    assert race(lambda: take(Lock.SCAN, Lock.SAMPLE), lambda: take(Lock.SAMPLE, Lock.SCAN)) == ["done", "done"]
    assert len(runs) > 2


def test_a_blocked_request_names_the_cause_and_keeps_what_was_typed(
    db, reviewer, client_for, settings, monkeypatch, tmp_path
):
    settings.CONSOLE_LOCK_WAIT_SECONDS = 0.2
    monkeypatch.setattr(patience, "BACKGROUND_SECONDS", 0.2)
    row, client, agent = candidate(), client_for(reviewer), Caller()
    posted = {"id": str(row.pk), "revision": "1", "action": "reject", "reason": REASON}
    proposed = {"entity_code": unit(2), "node_ref": "T-BACKUP", "provenance": PROVENANCE}

    with locked(db, "approval_requests", mode="SHARE"):
        on_the_card = client.post("/admin/review/", posted)
    with locked(db, "entity_labels", "taxonomy"):
        page, read = client.post("/admin/review/", posted), client.get("/admin/review/")
        scripted = client.post("/admin/review/", posted, headers={"X-Requested-With": "fetch"})
        api = agent.submit(proposed)
        with pytest.raises(Busy, match="entity_labels, taxonomy"):
            approve(actor=reviewer, ids=[row.pk])
        with pytest.raises(CommandError, match="entity_labels, taxonomy"):
            run("export_labels", tmp_path / "labels.csv")
        assert client.get("/healthz").status_code == 200

    assert "locked approval_requests" in on_the_card.text
    assert html.escape(REASON.strip()) in on_the_card.text
    for reply in (page, read, scripted, api):
        assert (reply.status_code, reply["Retry-After"]) == (503, "2")
        assert "locked entity_labels, taxonomy" in reply.text
    assert scripted.json()["detail"] == api.json()["detail"]
    assert Assignment.objects.get().state == "candidate"
    assert fields_of(page.text) == posted
    assert client.post("/admin/review/", fields_of(page.text)).status_code == 302
    assert Assignment.objects.get().state == "rejected"


def test_the_time_that_a_request_has_spent_counts_against_its_waiting(db, rf, settings):
    settings.CONSOLE_LOCK_WAIT_SECONDS = 1
    attempts = []

    @service
    def read(name):
        attempts.append(name)
        sql.value("SELECT count(*) FROM public.taxonomy")

    def page(request):
        time.sleep(float(request.GET["spent"]))
        with pytest.raises(Busy):
            read(request.GET["spent"])
        return HttpResponse()

    with locked(db, "taxonomy"):
        for spent in (0, 1):
            WaitingMiddleware(page)(rf.get("/", {"spent": spent}))
    assert attempts.count("0") > attempts.count("1") == 1


def test_the_locks_of_one_decision_share_its_time_to_wait(db):
    axis_key, rows = "hashtext('governance.axis'), hashtext('A')", "SELECT 'A' AS axis_code, 'E' AS entity_code"
    with ExitStack() as later, db.connect() as merge, uncommitted(lambda: locks.lock_entities(["E"])):
        merge.execute(f"SELECT pg_advisory_lock({axis_key})")

        @service
        def decide():
            locks.lock_axes_and_entities(rows, [])

        def within_two_seconds():
            with patient(2):
                decide()

        deciding = later.enter_context(in_background(within_two_seconds))
        someone_waits(merge)
        time.sleep(1.4)
        merge.execute(f"SELECT pg_advisory_unlock({axis_key})")
        time.sleep(1.6)
    assert isinstance(deciding.exception(), Busy)


def test_every_page_answers_while_all_the_hosts_tables_are_locked(db, admin, client_for, settings):
    settings.CONSOLE_LOCK_WAIT_SECONDS = 0
    row, client = candidate(), client_for(admin)
    pages = [*plain_pages(), url_of("entity", row.entity_code), url_of("topic", row.node_id), url_of("axis", AXIS)]
    with locked(db, *sql.column("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")):
        replies = {page: client.get(page) for page in pages}
    failed = {page: reply for page, reply in replies.items() if reply.status_code >= 500}
    assert len(failed) > 10
    assert "/admin/export/labels/" in failed
    assert [
        page for page, reply in failed.items() if reply.status_code != 503 or "holds a lock" not in reply.text
    ] == []


def test_a_decision_that_committed_is_not_said_to_have_failed(db, reviewer, client_for, settings):
    settings.CONSOLE_LOCK_WAIT_SECONDS = 0
    first, _second = candidates(2)
    client, posted = client_for(reviewer), {"id": first.pk, "revision": 1, "action": "approve"}
    with locked(db, "governance.review_lease", mode="SHARE"):
        reply = client.post("/admin/review/", posted, headers={"X-Requested-With": "fetch"})
    assert Assignment.objects.get(pk=first.pk).state == "approved"
    assert (reply.status_code, "was saved" in reply.json()["detail"]) == (503, True)


def test_a_scan_and_a_ledger_check_outlast_a_short_migration(db, reviewer):
    approve(actor=reviewer, ids=[candidate().pk])
    for command, table in (("scan", "entity_labels"), ("audit_verify", "apr_approvals")):
        expected = run(command)
        with ExitStack() as later, locked(db, table) as host:
            running = later.enter_context(in_background(partial(run, command)))
            someone_waits(host)
            wait_until(lambda: host.execute(WAITING).fetchone() == (0,))
            someone_waits(host)
        assert running.result() == expected


def test_the_page_for_a_blocked_sign_in_does_not_hold_the_password(db, reviewer, client, settings):
    settings.CONSOLE_LOCK_WAIT_SECONDS = 0
    with locked(db, "governance.auth_user"):
        reply = client.post("/admin/login/", {"username": "reviewer", "password": "a secret phrase"})
    assert reply.status_code == 503
    assert "a secret phrase" not in reply.text


def test_review_and_topic_votes_go_on_during_an_import(db, reviewer, admin):
    council, (first, second, third) = Council(), candidates(3)
    merge = topics.request_merge(actor=admin, code="T-RESTORE", into="T-SEC", reason="One topic")

    with uncommitted(lambda: submit(proposal(4), proposal(5))):
        with patient(0):
            council.adds(draft("T-NEW"))
            council.second(merge)
            approve(actor=reviewer, ids=[first.pk])
            change_topic(actor=reviewer, id=second.pk, node_code="T-NEW")
        with patient(0), pytest.raises(Busy, match="An import into this axis"):
            submit(proposal(6))
        with patient(0), pytest.raises(Busy, match="needs the axis to itself"):
            council.decide(merge.request.code)

    with uncommitted(lambda: council.second(propose(draft("T-NEXT")).request_code)), patient(0):
        approve(actor=reviewer, ids=[third.pk])
        assert submit(proposal(6)).added == 1
    assert council.decide(merge.request.code).outcome == "applied"


def test_a_change_that_waits_for_an_axis_does_not_hold_up_decisions(db, reviewer, admin):
    council, row = Council(), candidate()
    code = council.second(topics.request_merge(actor=admin, code="T-RESTORE", into="T-SEC", reason="One topic"))

    with ExitStack() as later, uncommitted(lambda: submit(proposal(2, "T-RESTORE"))), db.connect() as watcher:
        merging = later.enter_context(in_background(lambda: council.decide(code)))
        someone_waits(watcher)
        with patient(20):
            approve(actor=reviewer, ids=[row.pk])

    assert merging.result().outcome == "applied"
    assert Label.objects.filter(entity_code=row.entity_code, label_code="T-BACKUP").exists()
    assert Node.objects.get(code="T-RESTORE").replaced_by == "T-SEC"
    assert Assignment.objects.get(entity_code=unit(2), status="active").node_id == "T-SEC"


def test_health_answers_by_ip_address_while_more_requests_wait_than_a_worker_has_connections(db, reviewer):
    candidate()
    connection.close()
    with serving(db, "serve", "--workers", "1", CONSOLE_POOL_SIZE="4") as console, ThreadPoolExecutor(6) as pool:
        session, _reply = sign_in(console.address, "reviewer")
        with locked(db, "taxonomy") as host:
            address = f"{console.address}/admin/review/"
            pages = [pool.submit(web_session().get, address, cookies=session.cookies) for _ in range(6)]
            wait_until(lambda: host.execute(WAITING).fetchone()[0] >= 2)
            balancer = {"Host": "10.0.0.7:8000", "X-Forwarded-For": "10.0.0.1"}
            health = web_session().get(f"{console.address}/healthz", headers=balancer, allow_redirects=False)
            assert (health.status_code, [page.done() for page in pages]) == (200, [False] * 6)
        assert [page.result().status_code for page in pages] == [200] * 6
        assert web_session().get(address, headers={"Host": "10.0.0.7:8000"}).status_code == 400
