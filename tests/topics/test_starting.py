"""The guided page, from nothing to a first label."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from governance.core.errors import Refusal
from governance.council import services as requests
from governance.council.models import Motion
from governance.host.models import ActionType, Facet, Label, Node
from governance.registry.models import Axis, Ownership
from governance.registry.services import activate_axis
from governance.review.services import approve
from governance.topics.selectors.new_axis import Answers
from governance.topics.services.starting import start_axis
from tests.registry.support import draft as draft_axis
from tests.registry.support import filled
from tests.support.factories import candidate
from tests.topics.support import births, draft, place, propose

START = "/admin/axis/start/"
PASTED = "Nhân viên\n  Kỹ sư\n  Other\nOther people\n"


def start(admin, name="Audience", topics=PASTED, **answers):
    answers = Answers(name, "multiple", "GOV-COUNCIL", **answers)
    return start_axis(actor=admin, answers=answers, stream=io.BytesIO(topics.encode()), name="")[1].result.request_code


def test_an_admin_fills_one_page_and_each_member_votes_once(visit, admin, president, reviewer, second_reviewer):
    ActionType.objects.update(handler_ref="axis-console")
    page = visit(admin, "/admin/axes/")
    page.get_by_role("link", name="Start an axis").click()
    page.get_by_label("Name", exact=True).fill("Đối tượng")
    page.get_by_label("One label").check()
    page.get_by_label("Topics", exact=True).fill(PASTED)
    page.get_by_role("button", name="Check and preview").click()
    page.get_by_text("will be saved as the draft AX-DOI-TUONG").wait_for()
    assert not Axis.objects.filter(pk="AX-DOI-TUONG").exists()
    page.get_by_role("button", name="Ask the council").click()
    page.get_by_text("Yet to vote: president, reviewer, second_reviewer").wait_for()

    code, other = Motion.objects.get().request.code, propose(draft("T-NEW")).request_code
    for member in (reviewer, second_reviewer):
        requests.vote(actor=member, code=code, decision="approve", rationale="Useful")
    voting = visit(president, f"/admin/requests/{code}/")
    voting.get_by_label("Rationale").fill("Useful")
    voting.get_by_role("button", name="Approve").click()
    voting.get_by_role("link", name="Next request").click()
    voting.wait_for_url(f"**/{other}/")

    axis = Axis.objects.get(pk="AX-DOI-TUONG")
    assert (axis.status, axis.cardinality, axis.is_reviewed) == ("ACTIVE", "single", True)
    assert place("DOI-TUONG-KY-SU") == ("DOI-TUONG-NHAN-VIEN", 1, "active")
    page.reload()
    page.get_by_role("link", name="Import candidates").wait_for()
    approve(actor=reviewer, ids=[candidate(1, "DOI-TUONG-KY-SU", axis=axis.pk).pk])
    assert Label.objects.filter(label_code="DOI-TUONG-KY-SU").count() == 1
    page.reload()
    assert page.locator("#progress").count() == 0


@pytest.mark.host("strict+extras")
def test_a_mistake_saves_nothing_and_a_file_works_on_a_strict_host(db, admin, council, client_for):
    client, before = client_for(admin), (Axis.objects.count(), Facet.objects.count())
    typed = filled(client.get(START), name="Audience")
    for wrong, cause in [
        ({}, "Paste the topics"),
        ({"topics": "a\n b\n  c\n   d\n"}, "Keep deeper levels"),
        ({"topics": "LBL-001 | Taken\n"}, "belongs to another axis"),
        ({"topics": PASTED, "name": "chuyên môn"}, "already has this name"),
        ({"topics": PASTED, "file": SimpleUploadedFile("a.csv", b"code,name\nA,B\n")}, "not both"),
    ]:
        refused = client.post(START, typed | wrong)
        assert cause in refused.text
        assert refused.context["form"]["topics"].value() == wrong.get("topics", "")
    assert (Axis.objects.count(), Facet.objects.count()) == before

    upload = SimpleUploadedFile("topics.csv", "Mã,Tên,parent\nAU-1,Nhân viên,\nAU-2,Kỹ sư,AU-1\n".encode())
    previewed = filled(client.post(START, typed | {"file": upload, "dry_run": "on"}))
    assert client.post(START, previewed).status_code == 302
    assert "already has this name" in client.post(START, previewed).text
    assert births("AX-AUDIENCE", "AU-1") == 0
    council.passes(Motion.objects.get())
    assert births("AX-AUDIENCE", "AU-1", "AU-2") == Ownership.objects.count() == 3


def test_a_draft_with_no_facet_or_a_rejected_request_leads_back_to_the_page(db, admin, council, client_for):
    draft_axis(admin, new_facet="")
    client, way = client_for(admin), f"{START}?draft=AX-NEW"
    assert way in client.get("/admin/axes/AX-NEW/").text
    client.post(way, filled(client.get(way), topics=PASTED))
    with pytest.raises(Refusal, match="already asks"):
        start(admin, draft="AX-NEW")
    with pytest.raises(Refusal, match="already asks"):
        activate_axis(actor=admin, code="AX-NEW", reason="Alone")
    council.decide(Motion.objects.get().request.code, "reject")
    page = client.get("/admin/axes/AX-NEW/").text
    assert "did not pass" in page
    assert way in page

    council.passes(start(admin, draft="AX-NEW"))
    council.passes(start(admin, "Readers"))
    assert set(Node.objects.filter(name="Other").values_list("code", "facet__code")) == {
        ("NEW-OTHER", "FAC-AUDIENCE"),
        ("READERS-OTHER", "FAC-READERS"),
    }


def test_it_needs_the_quorum_for_topics_even_where_an_axis_needs_less(db, admin, council):
    ActionType.objects.filter(pk="register_axis").update(risk_level="medium")
    db.execute("UPDATE governance.council_acceptedrisk SET risk_level = 'medium' WHERE action_code = 'register_axis'")
    assert council.decide(start(admin)).outcome == "open"
