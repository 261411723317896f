"""Each page's long work gives the same result as a job as it does at once."""

import pytest

from governance.assurance.models import Finding, Scan
from governance.audit.models import Event, LedgerCheck
from governance.audit.selectors import exports
from governance.jobs.models import Job
from governance.jobs.worker import run_waiting
from tests.assurance.support import label
from tests.support.factories import candidates, unit


@pytest.fixture(autouse=True)
def _nothing_is_quick(settings):
    settings.CONSOLE_QUICK_SECONDS = 0


def finished(client, reply):
    """The page of the job that `reply` leads to, once a worker has run it."""
    assert reply.url.startswith("/admin/jobs/")
    assert "Cancel the job" in client.get(reply.url).text
    run_waiting()
    return client.get(reply.url).text


def test_a_scan_a_repair_and_a_ledger_check(db, reviewer, admin, auditor, client_for):
    client = client_for(reviewer)
    label(db, unit(1), "T-SEC")
    started = client.post("/admin/findings/scan/")
    assert client_for(admin).post("/admin/findings/scan/").url == started.url
    assert "A scan is under way" in client.get("/admin/coverage/").text
    assert not Scan.objects.exists()
    assert "Open findings: 1." in finished(client, started)
    assert Scan.objects.get().actor == "reviewer"

    address = f"/admin/findings/resolve/?action=remove&ids={Finding.objects.get().pk}"
    form = {"token": client.get(address).context["plan"].token, "reason": "Nobody approved it."}
    assert "Labels removed: 1" in finished(client, client.post(address, form))
    assert Event.objects.filter(action="finding.remove", actor="reviewer", channel="web").count() == 1

    client = client_for(auditor)
    assert "64 hexadecimal digits" in client.post("/admin/audit/ledger/", {"expect_head": "x"}).text
    assert LedgerCheck.objects.count() == 0
    page = finished(client, client.post("/admin/audit/ledger/"))
    assert f"Head: {LedgerCheck.objects.get(intact=True).head}" in page
    assert "not intact" in finished(client, client.post("/admin/audit/ledger/", {"expect_head": "0a" * 32}))


def test_a_large_export_of_the_trail_is_offered_as_a_job_and_streams_to_a_script(auditor, client_for, monkeypatch):
    candidates(30)
    client, browser = client_for(auditor), {"Accept": "text/html,*/*"}
    entry = Event.objects.get(row_count=30)
    assert client.get("/admin/audit/export/?rows=1", headers=browser).streaming
    monkeypatch.setattr(exports, "LARGE", 20)

    for address in ("/admin/audit/export/?rows=1&format=jsonl", f"/admin/audit/{entry.pk}/export/"):
        assert "Make the file" in client.get(address, headers=browser).text
        started = client.post(address)
        assert "Rows exported" in finished(client, started)
        assert client.get(f"{started.url}file/").getvalue() == client.get(address).getvalue()

    assert client.post("/admin/audit/export/?format=pdf").status_code == 409
    assert Job.objects.count() == 2
