import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from playwright.sync_api import expect

from governance.core import sql
from governance.council.models import Motion
from governance.host.models import Edge, Node
from governance.topics.models import ProposedTopic
from governance.topics.selectors import queue, tree
from tests.support.factories import candidate, candidates
from tests.support.marks import both_hosts, both_locales
from tests.topics.support import draft, place, propose


def url(name, *args):
    return reverse(f"admin:{name}", args=args)


def add_roots(count):
    sql.execute(
        "INSERT INTO public.taxonomy (code, name, facet_id, status)"
        " SELECT 'M-' || n, 'Many ' || lpad(n::text, 4, '0'), 3, 'active' FROM generate_series(1, %s) n",
        [count],
    )


def test_the_queue_puts_people_first_then_weight_and_pages_by_key(admin):
    propose(draft("A"), draft("B"), draft("C"))
    propose(draft("Z"), actor=admin)
    candidates(2, "B")
    candidate(3, "B", provenance={})

    first = queue.waiting(size=2)

    assert [(t.code, t.candidates, t.entities) for t in first.topics] == [("Z", 0, 0), ("B", 2, 3)]
    assert (first.total, first.more) == (4, True)
    assert [topic.code for topic in queue.waiting(after="B").topics] == ["A", "C"]


@both_locales
def test_the_queue_warns_of_similar_names_in_either_language(db):
    propose(draft("A", name="dieu phoi"), draft("B", name="Khác", name_en="Backup"), draft("C", name="Thời tiết"))
    topics = queue.waiting().topics
    queue.explain(topics)
    assert [[other.code for other in topic.similar] for topic in topics] == [["T-ORCH"], ["T-BACKUP"], []]


def test_the_tree_keeps_candidates_apart_and_follows_the_language(client_for, auditor):
    propose(draft("A"))
    candidates(3)
    client = client_for(auditor)

    context = client.get(url("topics"), {"open": "T-OPS"}).context

    assert [(row.node.code, row.indent, row.zones["candidate"]) for row in context["rows"]] == [
        ("T-LAW", 0, 0),
        ("T-OPS", 0, 0),
        ("T-BACKUP", 1, 3),
        ("T-ORCH", 1, 0),
        ("T-SEC", 0, 0),
    ]
    assert [topic.code for topic in context["lane"].topics] == ["A"]
    assert "Vận hành" in client.get(url("topics"), headers={"accept-language": "vi"}).text


def test_a_wide_tree_pages_with_no_more_queries(client_for, auditor):
    client = client_for(auditor)
    client.get(url("topics"))
    with CaptureQueriesContext(connection) as few:
        client.get(url("topics"))
    expected = len(few)
    add_roots(120)
    with CaptureQueriesContext(connection) as many:
        rows = client.get(url("topics")).context["rows"]
    assert (len(rows), len(many)) == (tree.LEVEL_SIZE, expected)
    while rows[-1].more:
        rows += tree.branch("FAC-08", after=rows[-1].node.code)
    assert len({row.node.code for row in rows}) == len(rows) == 123


def test_label_counts_read_the_index_even_where_few_topics_hold_every_label(db):
    sql.execute(
        "INSERT INTO public.entity_labels (entity_code, label_code)"
        " SELECT 'E' || n, CASE n %% 2 WHEN 0 THEN 'T-OPS' ELSE 'T-SEC' END FROM generate_series(1, %s) n",
        [20_000],
    )
    sql.execute("ANALYZE public.entity_labels")
    plan = sql.column(f"EXPLAIN {sql.load('topics/label_counts')}", {"codes": ["T-LAW"], "most": 1001})
    assert not re.search("Seq Scan|Bitmap", "\n".join(plan))
    assert [str(row.labels) for row in tree.branch("FAC-08")] == ["0", "1,000+", "1,000+"]


@both_hosts
def test_every_page_opens_and_shows_markup_as_text(client_for, council, admin):
    council.adds(draft("A/1#?", name="<b>bold</b>"))
    propose(draft("B", "A/1#?", name="<b>bold</b>"))
    paths = [url("topics") + "?q=bold", url("topic_queue"), url("topic", "A/1#?"), url("topic", "B")]
    edits = [url("topic_change", action, "A/1#?") for action in ("rename", "move", "merge", "split", "link")]
    votes = [url("topic_vote", action, "B") for action in ("root", "child", "reject")]
    for user, addresses in ((admin, paths + edits), (council.president, votes)):
        client = client_for(user)
        for address in addresses:
            text = client.get(address).text
            assert "&lt;b&gt;bold" in text, address
            assert "<b>bold" not in text


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("topics/?axis=NONE", 404),
        ("topics/?under=NONE", 404),
        ("topics/?after=NONE&open=NONE&open=", 200),
        ("topics/queue/?after=%25&q=%25", 200),
        ("topics/code/NONE/", 404),
        ("topics/change/nothing/T-LAW/", 404),
    ],
)
def test_a_bad_address_gets_a_page(client_for, admin, path, status):
    assert client_for(admin).get(f"/admin/{path}").status_code == status


def test_an_auditor_changes_nothing(client_for, auditor):
    propose(draft("A"))
    posts = [url("topic_propose"), url("topic_import"), url("topic_sort", "A"), url("topic_vote", "reject", "A")]
    for address in [*posts, url("topic_change", "deprecate", "T-LAW")]:
        assert client_for(auditor).post(address, {"reason": "x", "rationale": "x", "step": "defer"}).status_code == 403


def test_a_cycle_is_a_field_error_that_keeps_the_reason(client_for, admin):
    reply = client_for(admin).post(url("topic_change", "move", "T-OPS"), {"parent_code": "sao lưu", "reason": "Mine"})
    assert "cycle" in reply.context["form"].errors["parent_code"][0]
    assert "Mine</textarea>" in reply.text


@pytest.mark.host("strict")
def test_the_hosts_depth_limit_is_a_field_error(client_for, admin):
    deepest = Node.objects.filter(depth=2).first()
    fields = {"code": "N", "name": "New", "parent_code": deepest.code, "reason": "Needed"}
    reply = client_for(admin).post(url("topic_propose") + "?axis=AX-TOPIC", fields)
    assert "allows depths 0 to 2" in reply.context["form"].errors["parent_code"][0]


def test_a_stale_rename_form_is_refused(client_for, admin):
    client, address = client_for(admin), url("topic_change", "rename", "T-LAW")
    fields = {"name": "Luật", "reason": "Clearer", "seen": client.get(address).context["seen"]}
    Node.objects.filter(code="T-LAW").update(description="Newer")
    reply = client.post(address, fields)
    assert ("reworded meanwhile" in reply.text, Motion.objects.count()) == (True, 0)
    assert client.post(address, fields | {"seen": reply.context["seen"]}).status_code == 302


def test_the_split_and_link_forms_reach_their_services(client_for, admin):
    client = client_for(admin)
    client.post(url("topic_change", "split", "T-LAW"), {"parts": "T-SEC\r\nN | Mới | New\r\n", "reason": "Broad"})
    payload = Motion.objects.get().request.proposed_action
    assert (payload["parts"], payload["new_parts"][0]["name_en"]) == (["T-SEC"], "New")

    client.post(url("topic_change", "link", "T-LAW"), {"other_code": "Data", "kind": "RELATED", "reason": "Near"})
    assert "Near" in client.get(url("topic", "LBL-DATA")).text
    client.post(url("topic_change", "unlink", "T-LAW"), {"edge_id": Edge.objects.get().pk, "reason": "Far"})
    assert Edge.objects.get().valid_time.upper


def test_an_upload_lists_its_problems_or_files_one_request(client_for, admin):
    def upload(content, **fields):
        return client_for(admin).post(url("topic_import"), {"file": SimpleUploadedFile("t.csv", content), **fields})

    assert "There is no topic NONE." in upload(b"code,name,parent_code\nA,One,NONE\n").text
    assert "The tree as it will be stored" in upload(b"code,name\nA,One\nB,Two\n", dry_run="1").text
    assert not Motion.objects.exists()
    upload(b"code,name\nA,One\nB,Two\n")
    assert (Motion.objects.get().proposer, ProposedTopic.objects.count()) == ("admin", 2)


def test_a_member_works_the_queue_in_the_browser(visit, council):
    propose(draft("A", name="Alpha"))
    propose(draft("B", name="Beta"))
    page = visit(council.president, url("topic_queue"))

    page.get_by_role("article", name="Beta").get_by_role("button", name="Defer").click()
    expect(page.get_by_role("article")).to_have_count(1)
    page.get_by_role("button", name="Make provisional").click()
    page.get_by_role("link", name="Approve as child of…").click()
    page.get_by_label("Parent").fill("bao mat")
    expect(page.locator("datalist option")).to_have_attribute("value", "T-SEC")
    page.get_by_label("Parent").fill("bảo mật")
    page.get_by_label("Rationale").fill("It is about security")
    page.get_by_role("button", name="Approve as child").click()
    expect(page.get_by_text("still needs 2 more seats")).to_be_visible()
    council.second(ProposedTopic.objects.get(code="A").motion)

    assert place("A") == ("T-SEC", 1, "active")
    page.goto(url("topics"))
    page.get_by_role("link", name="Topics under Security").click()
    expect(page.get_by_role("rowheader", name="Alpha")).to_be_visible()
