import html
import re

from django.db import connection
from django.test.utils import CaptureQueriesContext

from governance.assurance.selectors.plans import Action, plan
from governance.assurance.services.resolving import resolve
from governance.audit.ledger.services import verify
from governance.core import sql
from governance.review.services.samples import draw
from tests.assurance.support import approved, findings, found, label
from tests.support.factories import candidate, candidates


def section(client, name):
    markup = re.search(rf'id="{name}">(.*?)</section>', client.get("/admin/").text, re.DOTALL)[1]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def test_before_any_check_the_findings_are_unknown_and_afterwards_counted(db, auditor, client_for):
    client = client_for(auditor)
    assert "Unknown" in section(client, "findings")
    assert section(client, "checks").count("Never") == 2
    label(db)
    found()
    verify(actor=auditor)
    assert "Label with no approval 1" in section(client, "findings")
    assert "Never" not in section(client, "checks")
    assert "Intact" in section(client, "checks")


def test_a_queue_shows_its_size_and_the_age_of_its_oldest_candidate(db, reviewer, client_for):
    old, decided = candidate(1), approved(reviewer, 2)
    candidate(3)
    candidate(4, provenance=None)
    for row, days in ((old, 42), (decided, 400)):
        statement = "UPDATE governance.axis_assignment SET created_at = now() - %s * interval '1 day' WHERE id = %s"
        db.execute(statement, [days, row.pk])
    assert re.search(r"AX-TOPIC 2 1 month, \d weeks? Stale 1 1", section(client_for(reviewer), "queues"))


def test_each_person_sees_only_what_awaits_them(db, reviewer, president, auditor, client_for):
    candidates(100)
    draw(actor=reviewer, query="", size=40)
    db.execute("UPDATE apr_action_types SET risk_level = 'medium' WHERE action_code = 'repair_label'")
    label(db)
    found()
    ids = [findings("label_orphan").get().pk]
    resolve(actor=reviewer, action=Action.REMOVE, ids=ids, token=plan(Action.REMOVE, ids).token, reason="Stray")
    mine, theirs, nobody = (section(client_for(user), "awaiting") for user in (reviewer, president, auditor))
    assert re.search("100 candidates.* 0 requests.*Sample 1 · 40 left", mine)
    assert re.search("1 request needs your vote.*Remove 1 label with no approval", theirs)
    assert "Sample" not in theirs
    assert "Nothing" in nobody


def test_a_day_links_to_its_decisions(reviewer, client_for):
    approved(reviewer)
    client = client_for(reviewer)
    url = re.search(r'<a href="([^"]+)" aria-label="[^"]+Approved: 1"', client.get("/admin/").text)[1]
    assert [entry.action for entry in client.get(html.unescape(url)).context["page"].rows] == ["assignment.approve"]


def test_the_overview_and_proposer_quality_read_at_most_one_assignment_per_axis(reviewer, client_for):
    candidates(200)
    approved(reviewer)
    client = client_for(reviewer)
    with CaptureQueriesContext(connection) as queries:
        assert client.get("/admin/").status_code == client.get("/admin/quality/").status_code == 200
    reading = [query["sql"] for query in queries if re.search(r"\baxis_assignment\b", query["sql"])]
    sql.execute("ANALYZE governance.axis_assignment")
    oldest, *others = ("\n".join(sql.column(f"EXPLAIN ANALYZE {statement}")) for statement in reading)
    assert re.search(r"Limit.*\n.*Index (Only )?Scan", oldest)
    # The others count people's proposals and the reader's open questions. There are none, so they read no row.
    scans = [line for plan in others for line in plan.splitlines() if "on axis_assignment" in line]
    assert all(re.search(r"never executed|(Index|Bitmap).* rows=0(\.00)? loops", line) for line in scans), scans
