"""The registry's main job in a browser: a new axis and its topics, voted in, used and merged."""

import json
from io import StringIO

from django.core.management import call_command
from playwright.sync_api import expect

from governance.assurance.models import Finding
from governance.assurance.services.scanning import scan
from governance.core.actors import Agent
from governance.council import services as council
from governance.council.models import Motion, Seat
from governance.host.models import Birth, Label, Node
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.ui.links import url_of
from tests.support.factories import OPERATOR
from tests.support.marks import both_hosts

AXIS = "AX-AUDIENCE"
TOPICS = """code,name,name_en,parent_code
AUD-CLERKS,Thư ký,Clerks,AUD-STAFF
AUD-STAFF,Nhân viên,Staff,
AUD-EMPLOYEES,Người lao động,Employees,
"""
CODES = ["AUD-CLERKS", "AUD-EMPLOYEES", "AUD-STAFF"]
FIRST, SECOND, THIRD = "WF-001", "WF-002", "WF-003"
PROPOSED = [(FIRST, "AUD-STAFF"), (FIRST, "AUD-EMPLOYEES"), (SECOND, "AUD-STAFF"), (THIRD, "AUD-CLERKS")]


def born():
    return sorted(Birth.objects.filter(entity_code__in=[AXIS, *CODES]).values_list("entity_code", flat=True))


def labels():
    return sorted(Label.objects.filter(label_code__in=CODES).values_list("entity_code", "label_code"))


def authors(history):
    return set(history.values_list("history_actor", "history_request", "history_channel"))


def ask_the_council(page, reason):
    page.get_by_label("Reason").fill(reason)
    with page.expect_navigation():
        page.get_by_role("button", name="Ask the council").click()
    code = Motion.objects.latest("pk").request.code
    expect(page.locator("main")).to_contain_text(code)
    return code


def approve_request(page, code, expected):
    page.goto(f"/admin/requests/{code}/")
    page.get_by_label("Rationale").fill("Agreed.")
    page.get_by_role("button", name="Approve").click()
    expect(page.locator("main")).to_contain_text(expected)


@both_hosts
def test_an_axis_and_its_topics_are_voted_in_used_and_merged(visit, admin, president, reviewer, tmp_path):
    # A strict host counts two AI seats towards its own quorum, and applies only an action that has a handler.
    machines = [Agent(f"agent:council-{number}") for number in (1, 2)]
    for machine in machines:
        Seat.objects.create(name=machine.name, kind=Seat.Kind.AI, agent_name=machine.name)
    call_command("setup", "--claim-actions", stdout=StringIO())
    desk, member, chair = visit(admin), visit(reviewer), visit(president)

    def all_but_the_president(code):
        approve_request(member, code, "the president")
        for machine in machines:
            council.vote(actor=machine, code=code, decision="approve", rationale="Consistent with the registry.")

    # The admin registers an axis and imports its topics. Nothing is born yet.
    desk.get_by_role("link", name="Axes", exact=True).first.click()
    desk.get_by_role("link", name="Add an axis").click()
    desk.get_by_label("Code", exact=True).fill(AXIS)
    desk.get_by_label("Name", exact=True).fill("Đối tượng")
    desk.get_by_label("Or a new facet").fill("FAC-AUDIENCE")
    desk.get_by_label("Owner").select_option("GOV-COUNCIL")
    desk.get_by_label("Coverage rule").select_option("default")
    desk.get_by_role("button", name="Save draft").click()
    desk.get_by_role("link", name="Activate…").click()
    axis_request = ask_the_council(desk, "Readers ask who a text is for.")
    desk.goto(f"/admin/topics/?axis={AXIS}")
    desk.get_by_role("link", name="Import topics").click()
    desk.get_by_label("File").set_input_files({"name": "topics.csv", "mimeType": "text/csv", "buffer": TOPICS.encode()})
    desk.get_by_role("button", name="Ask the council").click()
    expect(desk.get_by_text("Make these 3 topics official on Đối tượng?")).to_be_visible()
    topics_request = Motion.objects.latest("pk").request.code
    all_but_the_president(axis_request)
    all_but_the_president(topics_request)
    assert born() == []

    # The president's votes decide.
    approve_request(chair, axis_request, "the change is applied")
    axis = Axis.objects.get(pk=AXIS)
    assert (axis.status, axis.approval_ref, born()) == ("ACTIVE", axis_request, [AXIS])
    assert axis.history.latest("history_id").history_request == axis_request
    approve_request(chair, topics_request, "the change is applied")
    assert (born(), labels()) == ([*CODES, AXIS], [])
    assert authors(Node.history.filter(status="active")) == {("president", topics_request, "web")}

    # An agent's candidates are approved.
    path = tmp_path / "candidates.jsonl"
    common = {"entity_collection": "workflows", "confidence": 0.9, "provenance": {"source": "classifier"}}
    common |= {"created_by": "agent:indexer", "assigned_by": "agent"}
    path.write_text("\n".join(json.dumps({"entity_code": e, "node_ref": n, **common}) for e, n in PROPOSED))
    call_command("import_candidates", str(path), "--axis", AXIS, stdout=StringIO())
    assert labels() == []
    member.goto(f"/admin/review/?axis={AXIS}")
    member.get_by_role("link", name="List view").click()
    member.get_by_label("All that match (4)").check()
    member.get_by_role("button", name="Approve…").click()
    member.get_by_role("button", name="Approve 4").click()
    expect(member.get_by_role("status")).to_contain_text("Labels added: 4")
    [approval] = set(Assignment.objects.values_list("review_decision_ref", flat=True))
    assert (labels(), authors(Label.history)) == (sorted(PROPOSED), {("reviewer", approval, "web")})

    # Two topics are merged.
    desk.goto(f"/admin/topics/?axis={AXIS}")
    desk.get_by_role("link", name="Staff", exact=True).click()
    desk.get_by_role("link", name="Merge").click()
    desk.get_by_label("Merge into").fill("Employees")
    merge_request = ask_the_council(desk, "They mean the same people.")
    all_but_the_president(merge_request)
    assert labels() == sorted(PROPOSED)
    approve_request(chair, merge_request, "the change is applied")

    merged = [(FIRST, "AUD-EMPLOYEES"), (SECOND, "AUD-EMPLOYEES"), (THIRD, "AUD-CLERKS")]
    approved = Assignment.objects.filter(status="active", zone="approved")
    assert labels() == sorted(approved.values_list("entity_code", "node")) == merged
    assert set(Assignment.objects.filter(node="AUD-STAFF").values_list("status", flat=True)) == {"superseded"}
    assert Node.objects.values_list("status", "replaced_by").get(code="AUD-STAFF") == ("deprecated", "AUD-EMPLOYEES")
    assert (Node.objects.get(code="AUD-CLERKS").parent.code, born()) == ("AUD-EMPLOYEES", [*CODES, AXIS])
    by_the_merge = {("president", merge_request, "web")}
    assert authors(Label.history.exclude(history_type="+")) == by_the_merge
    assert authors(Assignment.history.filter(status="superseded")) == by_the_merge
    scan(actor=OPERATOR)
    assert not Finding.objects.filter(axis_code=AXIS).exists()
    desk.goto(url_of("label", Label.objects.get(entity_code=SECOND, label_code="AUD-EMPLOYEES").pk))
    expect(desk.locator("main")).to_contain_text(approval)
    expect(desk.locator("main")).to_contain_text(merge_request)
    expect(desk.locator("dt:text-is('Reviewer') + dd")).to_contain_text("reviewer")
    expect(desk.locator("main")).not_to_contain_text("Another program")
    desk.goto("/admin/topics/code/AUD-STAFF/")
    expect(desk.get_by_text("This topic was merged into")).to_contain_text("Employees")
    desk.get_by_role("link", name="Every change to this topic").click()
    expect(desk.locator("main")).to_contain_text(merge_request)
