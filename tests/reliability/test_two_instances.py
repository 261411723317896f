"""Two `serve` instances behind one PgBouncer in transaction mode.

With one server connection, every transaction inherits whatever the last one left. With three, a client's next
transaction may find none of it.
"""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass

import pytest
from django.conf import settings

from governance.api.services import tokens
from governance.audit.models import Event, Seal
from governance.host.models import Label
from governance.review.models import Assignment, Lease
from tests.audit.support import propose_by_sql
from tests.intake.support import jsonl, row
from tests.support.commands import manage
from tests.support.factories import AXIS, OPERATOR, PASSWORD, candidates, person, unit
from tests.support.pooler import pooling
from tests.support.postgres import Database
from tests.support.serving import serving, sign_in, web_session

ROLE = "pooled_console"
HOST_GRANTS = f"""GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO {ROLE};
                  GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO {ROLE}"""
REFUSE_LABELS = """CREATE FUNCTION public.no() RETURNS trigger LANGUAGE plpgsql
                   AS $$ BEGIN RAISE 'Labels are frozen' USING ERRCODE = '{state}'; END $$;
                   CREATE TRIGGER no BEFORE INSERT ON entity_labels EXECUTE FUNCTION public.no()"""


@dataclass
class Deployment:
    pooled: Database
    addresses: list[str]

    def signed_in(self, name):
        return sign_in(self.addresses[0], name)[0]

    def approve(self, session, instance, assignment):
        form = {"action": "approve", "id": assignment.pk, "revision": 1, "reason": f"Through {instance}"}
        return session.post(f"{self.addresses[instance]}/admin/review/", form)


@pytest.fixture(scope="module", params=[1, 3], ids="{} server connections".format)
def deployment(request, servers, django_db_blocker):
    with django_db_blocker.unblock(), ExitStack() as stack:
        database = servers().copy_of("sample", True)
        stack.callback(database.server.drop, database)
        database.login(ROLE, "IN ROLE governance_console")
        with database.connect() as owner:
            owner.execute(HOST_GRANTS)
        pooled = stack.enter_context(pooling(database, size=request.param, users=[ROLE]))
        instances = [stack.enter_context(serving(pooled, "serve", "--workers", "1", user=ROLE)) for _ in range(2)]
        open_server_connections(pooled, request.param)
        yield Deployment(pooled, [instance.address for instance in instances])


def open_server_connections(pooled, count):
    with ExitStack() as stack:
        for _ in range(count):
            stack.enter_context(pooled.connect(ROLE, autocommit=False)).execute("SELECT")


@pytest.fixture
def two(deployment, django_db_blocker):
    """The tests share a deployment, so each has its own people and topic. They look at it past the pooler."""
    server = deployment.pooled.server
    with django_db_blocker.unblock():
        Database(server, deployment.pooled.name).activate()
        yield deployment
        Database(server, "postgres").activate()


def test_a_session_begins_and_ends_on_both(two):
    person("roaming", "auditor")
    session, (first, second) = two.signed_in("roaming"), two.addresses
    cookie = {"sessionid": session.cookies["sessionid"]}

    def status(address):
        return web_session().get(f"{address}/admin/", cookies=cookie, allow_redirects=False).status_code

    assert (status(first), status(second)) == (200, 200)
    session.post(f"{second}/admin/logout/")
    assert (status(first), status(second)) == (302, 302)


def test_a_lease_taken_on_one_holds_on_the_other(two):
    rows = candidates(2, "T-RESTORE")
    sessions = [two.signed_in(person(f"leasing{number}", "reviewer").username) for number in range(3)]

    def shown(session, instance):
        page = session.get(f"{two.addresses[instance]}/admin/review/?topic=T-RESTORE")
        assert page.ok
        return re.findall(r'id="candidate" data-id="([^"]+)"', page.text)

    first, second = shown(sessions[0], 0), shown(sessions[1], 1)
    assert sorted(first + second) == sorted(str(item.pk) for item in rows)
    assert shown(sessions[2], 0) == shown(sessions[2], 1) == []
    assert shown(sessions[0], 1) == first
    assert Lease.objects.filter(pk__in=[item.pk for item in rows]).count() == 2


def test_a_batch_previewed_on_one_is_committed_on_the_other(two):
    ids = [item.pk for item in candidates(3, "T-BACKUP")]
    session, (first, second) = two.signed_in(person("batching", "reviewer").username), two.addresses

    preview = session.post(f"{first}/admin/review/batches/", {"decision": "approve", "ids": ids})
    session.post(preview.url.replace(first, second), {"reason": "Read them"})

    assert Assignment.objects.filter(pk__in=ids, zone="approved", review_mode="batch").count() == 3


def test_failed_sign_ins_add_up_across_both(two):
    person("forgetful", "reviewer")
    tries = range(settings.AXES_FAILURE_LIMIT)

    statuses = [sign_in(two.addresses[number % 2], "forgetful", "wrong")[1].status_code for number in tries]

    assert statuses == [200] * (len(tries) - 1) + [429]
    assert [sign_in(address, "forgetful", PASSWORD)[1].status_code for address in two.addresses] == [429, 429]


def test_a_tokens_rate_is_shared_by_both(two):
    issued = tokens.issue(
        actor=OPERATOR, agent_name="agent:eager", purpose="Test", scopes=["read"], requests_a_minute=7
    )

    def call(number):
        headers = {"Authorization": f"Bearer {issued.secret}"}
        return web_session().get(f"{two.addresses[number % 2]}/api/v1/me", headers=headers).status_code

    with ThreadPoolExecutor(6) as threads:
        assert sorted(threads.map(call, range(12))) == [200] * 7 + [429] * 5


def test_decisions_made_at_once_on_both_keep_their_authors(two):
    rows = candidates(12, "T-ORCH")
    sessions = [two.signed_in(person(f"deciding{number}", "reviewer").username) for number in range(4)]

    def work(number):
        return [two.approve(sessions[number], turn % 2, item).ok for turn, item in enumerate(rows[number::4])]

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(work, range(4))) == [[True] * 3] * 4

    for number, item in enumerate(rows):
        expected = (f"deciding{number % 4}", "web", f"Through {number // 4 % 2}")
        assert attribution(item.history.get(zone="approved")) == expected
        assert attribution(Label.history.get(entity_code=item.entity_code, label_code="T-ORCH")) == expected


@pytest.mark.parametrize(("state", "status", "number"), [(None, 200, 101), ("P0001", 200, 102), ("XX000", 503, 103)])
def test_an_outside_write_takes_nothing_from_the_request_before_it(two, state, status, number):
    """That request succeeds, is refused by the host after it has written, or breaks there."""
    session = two.signed_in(person(f"earlier{number}", "reviewer").username)
    assignment = candidates(3, "T-LAW")[number - 101]
    with Database(two.pooled.server, two.pooled.name).connect() as owner:
        if state:
            owner.execute(REFUSE_LABELS.format(state=state))
        reply = two.approve(session, 1, assignment)
        owner.execute("DROP FUNCTION IF EXISTS public.no CASCADE")
        used = owner.execute("SELECT pid FROM pg_stat_activity WHERE usename = %s", [ROLE]).fetchall()
    assert reply.status_code == status
    assert Event.objects.filter(actor=f"earlier{number}", action="assignment.approve").exists() == (state is None)

    with two.pooled.connect(ROLE) as other:
        assert other.execute("SELECT pg_backend_pid()").fetchone() in used
        propose_by_sql(other, number)

    assert attribution(Assignment.history.get(entity_code=unit(number))) == (ROLE, "sql", None)


def test_imports_the_explorer_scan_and_the_ledger_work_through_the_pooler(two, tmp_path):
    person("importing", "admin")
    session, (first, second) = two.signed_in("importing"), two.addresses
    (path := tmp_path / "rows.jsonl").write_text(jsonl(*(row(number, "T-OPS") for number in range(1, 21))))

    def command(*arguments):
        return json.loads(manage(two.pooled, *arguments, "--json", user=ROLE).stdout)

    assert command("import_candidates", path, "--axis", AXIS)["added"] == 20
    for number, address in enumerate(two.addresses, 21):
        upload = {"file": ("more.jsonl", jsonl(row(number, "T-OPS")))}
        assert "was imported" in session.post(f"{address}/admin/import/", {"axis": AXIS}, files=upload).text
    imports = Event.objects.filter(action="assignment.import").order_by("pk")
    assert list(imports.values_list("channel", "row_count")) == [("command", 20), ("web", 1), ("web", 1)]

    for address in two.addresses:
        assert "T-BACKUP" in session.get(f"{address}/admin/explore/{AXIS}/T-OPS").text

    with Database(two.pooled.server, two.pooled.name).connect() as other:
        other.execute("INSERT INTO entity_labels (entity_code, label_code) VALUES (%s, 'T-OPS')", [unit(200)])
    assert session.post(f"{first}/admin/findings/scan/").ok
    assert unit(200) in session.get(f"{second}/admin/findings/list/?detector=label_orphan").text
    assert command("scan")["findings"]["label_orphan"] == 1

    sealed, verified = Seal.objects.count(), command("audit_verify")
    assert (verified["intact"], verified["entries"]) == (True, sealed)


def attribution(record):
    return record.history_actor, record.history_channel, record.history_change_reason
