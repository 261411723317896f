import json

from governance.assurance.models import Issue
from governance.assurance.services.scanning import scan
from governance.core import sql
from tests.assurance.support import found
from tests.support.commands import run
from tests.support.factories import OPERATOR, set_axis
from tests.support.marks import both_hosts, with_extras

AXIS = "AX-FAC-02"
# Each workflow already has one label on this single-valued axis.
BREACH = "INSERT INTO entity_labels (entity_code, label_code) SELECT process_code, 'LBL-101' FROM workflows LIMIT %s"
MEND = "DELETE FROM entity_labels WHERE label_code = 'LBL-101'"


def issues():
    return sql.rows("SELECT *, evidence_snapshot ->> 'count' AS count FROM system_issues ORDER BY id")


@with_extras
def test_an_axis_and_detector_have_one_issue_for_good(db, auditor, client_for):
    db.execute(BREACH, [3])
    db.execute("INSERT INTO axis_registry (axis_code, issue_path_ref) VALUES ('AX-DRAFT', 'axis_drift')")
    set_axis(AXIS, issue_path_ref="coverage_gap")
    assert "coverage_gap is not active" in run("scan")
    assert issues() == []

    set_axis(AXIS, issue_path_ref="axis_drift")
    found()
    (issue,) = issues()
    assert [issue[name] for name in ("entity_code", "issue_type", "severity", "count")] == [
        AXIS,
        "axis_drift",
        "warning",
        "3",
    ]
    listed = client_for(auditor).get(issue["evidence_snapshot"]["link"], follow=True).text
    assert all(f"WF-00{number}" in listed for number in (1, 2, 3))

    db.execute(MEND)
    found()
    assert [row["status"] for row in issues()] == ["resolved"]
    db.execute(BREACH, [2])
    db.execute("UPDATE event_type_registry SET active = true")
    set_axis(AXIS, issue_path_ref="governance.coverage_gap")
    found()
    (again,) = issues()
    assert (again["id"], again["status"], again["count"]) == (issue["id"], "open", "2")
    assert f"{AXIS}: 2." in again["description"]
    assert sql.value("SELECT count(*) FROM birth_registry WHERE collection_name = 'system_issues'") == 1
    assert list(Issue.history.order_by("history_id").values_list("status", flat=True)) == ["open", "resolved", "open"]
    assert "intact" in run("audit_verify")

    db.execute("UPDATE system_issues SET status = 'archived'")
    found()
    assert [row["status"] for row in issues()] == ["archived"]

    db.execute("DELETE FROM system_issues; ALTER TABLE system_issues ADD CHECK (source <> 'axis-console')")
    result = scan(actor=OPERATOR)
    assert (result.failed, result.findings["cardinality_breach"]) == (["issues"], 2)


@both_hosts
def test_a_host_with_no_issue_log_says_so(db):
    set_axis(AXIS, issue_path_ref="axis_drift")
    assert "no table event_type_registry" in json.loads(run("scan", "--json"))["unreported"][AXIS]
