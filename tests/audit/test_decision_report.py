"""The auditor's download, and the trail's periods."""

import csv
import io
from datetime import UTC, datetime

import openpyxl
from django.http import QueryDict
from django.utils import timezone, translation

from governance.audit.ledger.selectors import head
from governance.audit.selectors import decisions, exports
from governance.core import sql
from governance.files import copying
from governance.jobs.models import Job
from governance.jobs.services.running import run_job
from governance.review import services
from governance.ui import periods
from tests.support.factories import candidate, candidates, ids

REPORT = "/admin/audit/export/?decisions=1"


def test_each_decision_is_a_line_in_the_words_of_its_time(client_for, auditor, reviewer, monkeypatch):
    monkeypatch.setattr(decisions, "PAGE_ENTRIES", 3)
    monkeypatch.setattr(decisions, "PAGE_ROWS", 2)
    batch, wrong, doubtful = candidates(3), candidate(4, "T-LAW"), candidate(5, "T-SEC", confidence=0.1)
    services.approve(actor=reviewer, ids=ids(*batch))
    services.reject(actor=reviewer, ids=ids(wrong), reason="=Off topic")
    services.reopen(actor=reviewer, ids=ids(wrong), reason="A slip")
    services.retract(actor=reviewer, ids=ids(batch[0]), reason="Outdated")
    services.approve(actor=reviewer, ids=ids(doubtful), reason="It fits")
    services.undo(actor=reviewer)
    sql.execute("UPDATE public.taxonomy SET name_en = 'Copies' WHERE code = 'T-BACKUP'")
    client = client_for(auditor)

    rows = list(openpyxl.load_workbook(io.BytesIO(client.get(REPORT).getvalue())).active.values)
    start = [row[0] for row in rows].index("Time (UTC)")
    assert ("Ledger head", head()[1]) in [row[:2] for row in rows[:start]]
    lines = rows[start + 1 :]
    assert [(row[1], row[3], row[6]) for row in lines] == [
        *[("Approved", "Backups", None)] * 3,
        ("Rejected", "Law", "=Off topic"),
        ("Returned to the queue", "Law", "A slip"),
        ("Retracted", "Backups", "Outdated"),
        ("Approved", "Security", "It fits"),
        ("Returned to the queue", "Security", lines[-1][6]),
    ]
    assert lines[3][2:6] == ("Nightly backup report 4", "Law", "agent:indexer", "reviewer")
    assert ("overriding" in lines[6][7], lines[7][7]) == (True, "Undone")

    text = client.get(f"{REPORT}&format=csv&topic=Law&action=assignment.reject").getvalue().decode("utf-8-sig")
    table = list(csv.reader(io.StringIO(text)))
    assert [row[1] for row in table if row[:1] == ["Filter"]] == ["Topic: Law (T-LAW)", "Action: Rejected"]
    assert (table[-2][0], table[-1][6]) == ("Time (UTC)", "'=Off topic")


def test_the_report_ends_at_its_head_and_a_large_one_is_a_job(client_for, auditor, reviewer, monkeypatch):
    first, later = candidates(2)
    services.approve(actor=reviewer, ids=ids(first))
    report = decisions.report(QueryDict())
    services.approve(actor=reviewer, ids=ids(later))
    written = copying.write(report, "csv")
    assert (written.rows, first.entity_code in b"".join(written.chunks).decode()) == (1, True)

    monkeypatch.setattr(exports, "LARGE", 1)
    client = client_for(auditor)
    assert "This export is large" in client.get(REPORT, headers={"Accept": "text/html"}).text
    client.post(f"{REPORT}&format=csv")
    run_job.call(job := Job.objects.get().pk)
    text = client.get(f"/admin/jobs/{job}/file/").getvalue().decode()
    assert (head()[1] in text, text.count(",Approved,")) == (True, 2)


def test_a_decision_that_kept_no_words_is_given_those_of_today(client_for, auditor, reviewer):
    services.approve(actor=reviewer, ids=ids(candidate()))
    sql.execute(
        "ALTER TABLE governance.review_historicalassignment DISABLE TRIGGER governance_append_only;"
        "UPDATE governance.review_historicalassignment SET entity_title = NULL, topic_name = NULL;"
        "ALTER TABLE governance.review_historicalassignment ENABLE TRIGGER governance_append_only;"
        "UPDATE public.taxonomy SET name_en = '+Copies' WHERE code = 'T-BACKUP'"
    )
    *_above, line = csv.reader(io.StringIO(client_for(auditor).get(f"{REPORT}&format=csv").getvalue().decode()))
    assert (line[1:4], line[7]) == (["Approved", "Nightly backup report 1", "'+Copies"], "One at a time")
    assert "reviewer" in line[8]


def test_a_stock_reason_is_in_the_readers_language(reviewer):
    services.reject(actor=reviewer, ids=ids(candidate()), reason="Not about this topic")
    with translation.override("vi"):
        text = b"".join(copying.write(decisions.report(QueryDict()), "csv").chunks).decode()
        assert translation.gettext("Not about this topic") in text
    assert "Not about this topic" not in text


def test_periods_are_the_readers_own_days(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2025, 12, 31, 18, tzinfo=UTC))

    def days(zone):
        with timezone.override(zone):
            return {period.label: f"{period.first} {period.last}" for period in periods.presets()}

    west, east = days("UTC"), days("Asia/Ho_Chi_Minh")
    assert (west["Today"], east["Today"]) == ("2025-12-31 2025-12-31", "2026-01-01 2026-01-01")
    assert (west["Last quarter"], east["Last quarter"]) == ("2025-07-01 2025-09-30", "2025-10-01 2025-12-31")
    assert (west["Last month"], east["Last year"]) == ("2025-11-01 2025-11-30", "2025-01-01 2025-12-31")


def test_an_auditor_picks_a_period_and_downloads_it(visit, auditor, reviewer):
    services.approve(actor=reviewer, ids=ids(candidate()))
    page = visit(auditor, "/admin/audit/?actor=reviewer")
    page.get_by_text("Period", exact=True).click()
    page.get_by_role("link", name="Last 7 days").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the decisions").click()
    rows = list(openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active.values)
    assert [row[1].partition(":")[0] for row in rows if row[0] == "Filter"] == ["Actor", "First day", "Last day"]
    assert rows[-1][1:3] == ("Approved", "Nightly backup report 1")
