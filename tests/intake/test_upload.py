import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from governance.audit.models import Event
from governance.core.errors import NotAllowed
from governance.host.models import ImportedEntity
from governance.intake.views import upload as upload_pages
from governance.jobs.models import Job
from governance.jobs.services.running import run_job
from governance.review import services
from governance.review.models import Assignment
from tests.intake.support import jsonl, row
from tests.support.factories import AXIS


def upload(client, content, name="rows.jsonl", **fields):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return client.post(reverse("admin:import"), {"file": file, "axis": AXIS} | fields)


def test_the_uploader_cannot_decide_the_rows_whoever_the_file_names(client_for, reviewer, second_reviewer):
    assert "was imported" in upload(client_for(reviewer), jsonl(row(created_by="agent:indexer"))).text
    event = Event.objects.get(action="assignment.import")
    assert (event.actor, event.channel, event.subject) == ("reviewer", "web", "rows.jsonl")
    ids = [Assignment.objects.get().pk]
    with pytest.raises(NotAllowed):
        services.approve(actor=reviewer, ids=ids)
    assert services.approve(actor=second_reviewer, ids=ids).decided == 1


def test_an_auditor_sees_why_they_cannot_import(client_for, auditor):
    client = client_for(auditor)
    assert "An admin can grant it" in client.get(reverse("admin:import")).text
    assert upload(client, jsonl(row())).status_code == 403
    assert not Assignment.objects.exists()


def test_the_encoding_field_settles_a_code_page(client_for, admin):
    content = "entity_code,node_ref,source\nWF-1,T-OPS,đơn\n".encode("cp1258")
    client = client_for(admin)
    assert "cp1258" in upload(client, content, "rows.csv").context["error"].problems[0].cause
    assert "klingon" in upload(client, content, "rows.csv", encoding="klingon").context["error"].problems[0].cause
    upload(client, content, "rows.csv", encoding="cp1258")
    assert Assignment.objects.get().provenance == {"source": "đơn"}


def test_bad_rows_stay_text_on_the_page_and_in_the_report(client_for, admin):
    client = client_for(admin)
    page = upload(client, '{"entity_code": "A", "node_ref": "<b>"}\n{"id": 1, "ID": 2}\n{"id": 1, "label": "=x"}\n')
    assert "There is no topic &lt;b&gt;." in page.text
    report = client.post(reverse("admin:import_errors"), {"report": page.context["report"]}).getvalue()
    assert report.decode("utf-8-sig").splitlines() == [
        "line,column,cause",
        "1,node_ref,There is no topic <b>.",
        "2,entity_code,The row names this column more than once.",
        "3,node_ref,There is no topic =x.",
    ]
    assert client.post(reverse("admin:import_errors"), {"report": "damaged"}).status_code == 409


def test_a_file_is_checked_and_then_imported_without_choosing_it_again(visit, reviewer, tmp_path):
    bad, good = tmp_path / "bad.jsonl", tmp_path / "good.jsonl"
    bad.write_text(jsonl(row(1, "T-NONE")))
    good.write_text(jsonl(row(1), row(2, provenance=None)))
    page = visit(reviewer, reverse("admin:import"))

    page.get_by_label("File", exact=True).set_input_files(bad)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the error report").click()
    assert "There is no topic T-NONE." in download.value.path().read_text()

    page.get_by_label("File", exact=True).set_input_files(good)
    expect(page.get_by_text("has no bad row")).to_be_visible()
    assert not Assignment.objects.exists()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("good.jsonl was imported")).to_be_visible()
    assert sorted(Assignment.objects.values_list("zone", flat=True)) == ["candidate", "quarantine"]


def test_columns_are_mapped_in_the_preview_and_remembered(visit, admin, tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    first.write_text("Nummer;Titel;Notiz\n1;<b>Drachen</b>;x\n")
    second.write_text("Titel;Notiz;Nummer\nBallon;y;2\n")
    page = visit(admin, reverse("admin:import_entities"))
    page.get_by_label("File", exact=True).set_input_files(first)
    expect(page.get_by_text("This required column is missing")).to_be_visible()
    for header, field in {"Nummer": "Code", "Titel": "Title"}.items():
        with page.expect_navigation():
            page.get_by_label(header, exact=True).select_option(label=field)
    expect(page.get_by_role("cell", name="<b>Drachen</b>")).to_be_visible()
    expect(page.get_by_text("Columns not read: Notiz.")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("first.csv was imported")).to_be_visible()

    page.get_by_label("File", exact=True).set_input_files(second)
    expect(page.get_by_text("as you did last time")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("second.csv was imported")).to_be_visible()
    assert dict(ImportedEntity.objects.values_list("code", "title")) == {"1": "<b>Drachen</b>", "2": "Ballon"}


def test_only_what_was_previewed_is_imported_and_only_by_its_uploader(client_for, admin, reviewer):
    client, address = client_for(admin), reverse("admin:import")
    state = upload(client, "id,label,other\nWF-1,Law,Security\n", "rows.csv", dry_run="on").context["state"]
    assert "no longer kept" in client_for(reviewer).post(address, {"axis": AXIS, "state": state}).text
    mistyped = client.post(address, {"axis": AXIS, "state": state, "min_confidence": "70"})
    changed = client.post(address, {"axis": AXIS, "state": mistyped.context["state"], "column_2": "node_ref"})
    assert "Nothing was imported yet" in changed.text
    assert not Assignment.objects.exists()
    assert "was imported" in client.post(address, {"axis": AXIS, "state": changed.context["state"]}).text
    assert Assignment.objects.get().node_id == "T-SEC"


def test_a_large_file_is_previewed_in_part_and_imported_by_a_job(client_for, admin, settings, monkeypatch):
    settings.CONSOLE_QUICK_SECONDS = 0
    monkeypatch.setattr(upload_pages, "CHECKED_ROWS", 2)
    client = client_for(admin)

    def imported(*rows):
        preview = upload(client, jsonl(*rows), dry_run="on")
        assert "The first 2 rows of rows.jsonl have no problem" in preview.text
        page = client.post(reverse("admin:import"), {"axis": AXIS, "state": preview.context["state"]}).url
        run_job.call(job := Job.objects.latest("pk").pk)
        return client.get(page).text, job

    assert upload(client, "{bad\n" * 9, dry_run="on").context["error"].total == 2
    page, job = imported(row(1), row(2), row(3, "T-NONE", note="x"))
    assert all(text in page for text in ("has 1 problem", "There is no topic T-NONE.", "Columns not read: note."))
    assert b"3,node_ref," in client.get(reverse("admin:jobs_job_file", args=[job])).getvalue()
    assert "3 added" in imported(row(1), row(2), row(3))[0]
    assert {made.submitted_by_id for made in Assignment.objects.all()} == {admin.pk}
