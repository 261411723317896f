import io
import json
import threading

import pytest
from django.core.management import CommandError, call_command

from governance.assurance.detectors import DETECTORS, Detector
from governance.assurance.models import DetectorState, Scan
from governance.assurance.services.scanning import scan
from governance.audit.models import Event
from governance.core import sql
from governance.core.errors import NotAllowed, Refusal
from governance.host.models import Birth, Label, Request
from governance.review.models import Assignment
from governance.review.services import approve, retract
from tests.assurance.support import approved, findings, found, label, unlabel
from tests.support.concurrency import race
from tests.support.factories import OPERATOR, candidates


def run(*arguments):
    out = io.StringIO()
    call_command("scan", *arguments, stdout=out)
    return out.getvalue()


def test_json_lists_every_detector_with_its_open_count(db):
    label(db)
    assert json.loads(run("--json"))["findings"] == dict.fromkeys(DETECTORS, 0) | {"label_orphan": 1}
    assert "Open findings: 1" in run()


def test_a_finding_keeps_its_row_closes_itself_and_returns(db):
    label(db)
    found()
    first = findings("label_orphan").get()
    found()
    seen = DetectorState.objects.get(pk="label_orphan").ran_at
    unlabel(db)
    assert found() == {}
    closed = findings("label_orphan").get()
    assert (closed.state, closed.first_seen, closed.last_seen) == ("closed", first.first_seen, seen)
    assert closed.first_seen < closed.last_seen < closed.closed_at
    label(db)
    found()
    again = findings("label_orphan").get()
    assert (again.pk, again.state, again.first_seen, again.closed_at) == (first.pk, "open", first.first_seen, None)


def test_a_scan_rewrites_no_finding_that_is_unchanged(db):
    label(db)
    found()
    version = sql.value("SELECT xmin::text FROM governance.assurance_finding")
    found()
    assert sql.value("SELECT xmin::text FROM governance.assurance_finding") == version


def test_a_scan_changes_no_governed_data(db, reviewer):
    approved(reviewer)
    unlabel(db)
    label(db, 2)

    def governed():
        return [list(model.objects.order_by("pk").values()) for model in (Assignment, Label, Birth, Request, Event)]

    before = governed()
    assert found() == {"label_orphan": 1, "projection_lag": 1}
    assert governed() == before


def test_a_second_scan_is_refused_while_one_runs(db):
    refusals = []

    def meanwhile(step):
        if step == "projection_lag":
            refusals.extend(race(lambda: scan(actor=OPERATOR)))

    scan(actor=OPERATOR, progress=meanwhile)
    assert [type(refusal) for refusal in refusals] == [Refusal]
    assert Scan.objects.count() == 1


def test_decisions_during_scans_never_look_like_drift(reviewer):
    rows, done = candidates(25), threading.Event()

    def decide():
        try:
            for row in rows:
                approve(actor=reviewer, ids=[row.pk])
                retract(actor=reviewer, ids=[row.pk], reason="Undone")
        finally:
            done.set()

    def keep_scanning():
        seen = []
        while not done.is_set():
            seen.append(found())
        return seen

    _nothing, seen = race(decide, keep_scanning)
    assert seen
    assert not any(seen)


def test_a_detector_that_lacks_a_column_is_unavailable_and_keeps_its_findings(db, monkeypatch):
    needy = Detector("label_orphan", "", "", "", {"workflows": ["owner"], "public.rp_grouping_policy": []})
    monkeypatch.setitem(DETECTORS, "label_orphan", needy)
    label(db)
    assert found() == {"label_orphan": 1}
    unlabel(db)
    db.execute("ALTER TABLE workflows DROP COLUMN owner; DROP TABLE rp_grouping_policy")
    output = json.loads(run("--json"))
    assert output["findings"]["label_orphan"] == 1
    assert "workflows.owner, public.rp_grouping_policy" in output["unavailable"]["label_orphan"]


def test_a_detector_that_breaks_fails_the_command_but_not_the_other_detectors(db):
    label(db)
    found()
    db.execute("ALTER TABLE entity_labels RENAME assigned_by TO source")
    db.execute("INSERT INTO taxonomy_facets (code, name) VALUES ('FAC-99', 'New')")
    with pytest.raises(CommandError, match=r"without label_orphan.*assigned_by"):
        run()
    assert findings("label_orphan").get().state == findings("facet_without_axis").get().state == "open"


def test_an_auditor_cannot_start_a_scan(auditor):
    with pytest.raises(NotAllowed):
        scan(actor=auditor)
