"""Each page's long work gives the same result as a job as it does at once."""

import pytest

from governance.assurance.models import Finding, Scan
from governance.audit.models import Event, LedgerCheck
from governance.audit.selectors import exports
from governance.host.models import Label, Vote
from governance.intake.services.fold_in import fold_in
from governance.jobs.models import Job
from governance.jobs.worker import run_waiting
from governance.review import limits
from governance.review.models import Act, Assignment
from governance.review.services import approve, undo
from governance.topics.services import request_merge
from tests.assurance.support import label
from tests.support.factories import AXIS, OPERATOR, candidates, ids, unit
from tests.topics.support import Council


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


def test_the_deciding_vote_and_its_merge_are_one_job_that_can_be_cancelled(reviewer, admin, client_for):
    council, rows = Council(), candidates(3, "T-SEC")
    approve(actor=reviewer, ids=ids(*rows))
    code = council.second(request_merge(actor=admin, code="T-SEC", into="T-LAW", reason="The same thing"))
    client, address = client_for(council.president), f"/admin/requests/{code}/"
    vote = {"do": "approve", "reason": "Agreed"}

    cancelled = client.post(address, vote)
    assert "is being carried out" in client.get(address).text
    client.post(f"{cancelled.url}cancel/")
    run_waiting()
    assert (Vote.objects.filter(request__code=code).count(), Label.objects.filter(label_code="T-LAW").count()) == (2, 0)

    assert "the change is applied" in finished(client, client.post(address, vote))
    assert Label.objects.filter(label_code="T-LAW").count() == 3
    last = Event.objects.filter(action="request.vote").latest("pk")
    assert (last.actor, last.channel, last.reason) == ("chair", "web", "Agreed")
    assert 'role="alert"' in finished(client, client.post(address, vote))


def test_a_batch_is_previewed_again_if_it_changed_while_its_job_waited(reviewer, second_reviewer, client_for):
    client, rows = client_for(reviewer), candidates(3)
    address = client.post(f"/admin/review/batches/?axis={AXIS}", {"decision": "approve", "ids": ids(*rows)}).url
    started = client.post(address, {"reason": "Read <all> three"})
    approve(actor=second_reviewer, ids=ids(rows[0]))

    assert "Something changed since the preview" in finished(client, started)
    assert Label.objects.filter(label_code="T-BACKUP").count() == 1
    assert Job.objects.get().state == "failed"
    _label, address = client.get(started.url).context["next_step"]
    preview = client.get(address)
    assert (preview.context["count"], preview.context["filter_query"]) == (2, f"axis={AXIS}")
    assert 'value="Read &lt;all&gt; three"' in preview.text
    assert "Labels added: 2" in finished(client, client.post(address))
    assert undo(actor=reviewer)
    assert Label.objects.filter(label_code="T-BACKUP").count() == 1


def test_a_large_preview_is_a_job_that_decides_nothing(reviewer, client_for, monkeypatch):
    monkeypatch.setattr(limits, "MOST_PREVIEWED_AT_ONCE", 2)
    client, _rows = client_for(reviewer), candidates(3)
    started = client.post(f"/admin/review/batches/?axis={AXIS}", {"decision": "approve", "rows": "all"})

    assert "The preview is ready" in finished(client, started)
    preview = client.get(client.get(started.url).context["next_step"][1]).context
    assert (preview["count"], preview["filter_query"]) == (3, f"axis={AXIS}")
    assert Assignment.objects.filter(zone="candidate").count() == 3


def test_the_preview_of_a_cancelled_batch_keeps_its_reason(reviewer, client_for):
    client = client_for(reviewer)
    address = client.post("/admin/review/batches/", {"decision": "reject", "ids": ids(*candidates(2))}).url
    started = client.post(address, {"reason": "Off topic"})
    client.post(f"{started.url}cancel/")
    _label, address = client.get(started.url).context["next_step"]
    assert 'value="Off topic"' in client.get(address).text


def test_a_large_undo_is_a_job_from_the_receipt_and_from_the_request(reviewer, client_for, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNDONE_AT_ONCE", 2)
    client, rows, labels = client_for(reviewer), candidates(3), Label.objects.filter(label_code="T-BACKUP")

    approve(actor=reviewer, ids=ids(*rows))
    receipt = {"action": "undo", "act": Act.objects.get().pk}
    on_screen = client.post("/admin/review/", receipt, headers={"X-Requested-With": "fetch"})
    assert ("Follow it under Jobs" in on_screen.text, labels.count()) == (True, 3)
    assert "Undone: Approved" in finished(client, client.post("/admin/review/undo/", receipt))
    assert (Job.objects.count(), labels.count()) == (1, 0)

    (code,) = approve(actor=reviewer, ids=ids(*rows)).request_codes
    assert 'role="alert"' in client.post(f"/admin/review/undo/{code}/").text
    assert "Undone" in finished(client, client.post(f"/admin/review/undo/{code}/", {"reason": "Wrong topic"}))
    assert (Event.objects.filter(action="assignment.undo").latest("pk").reason, labels.count()) == ("Wrong topic", 0)


def test_a_topic_approved_from_the_queue_takes_its_old_tags_along_in_the_job(db, client_for):
    council = Council()
    db.execute("""INSERT INTO iu_metadata_tag (iu_id, tag_key, confidence, enrichment_source)
                  SELECT id, 'topic:drills', 0.9, 'inferred' FROM information_unit LIMIT 2""")
    (code,) = fold_in(actor=OPERATOR, axis_code=AXIS, prefix="topic:").requests
    council.second(code)
    client, address = client_for(council.president), "/admin/topics/vote/root/TOPIC-DRILLS/"
    form = {"seen": client.get(address).context["topic"].seen, "rationale": "Needed"}

    assert "the change is applied" in finished(client, client.post(address, form))
    assert Assignment.objects.filter(node="TOPIC-DRILLS", zone="candidate").count() == 2
