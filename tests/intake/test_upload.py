import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from governance.audit.models import Event
from governance.core.errors import NotAllowed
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
