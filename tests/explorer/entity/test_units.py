from hashlib import sha256

from django.urls import reverse

from governance.core import sql
from governance.explorer.selectors import documents
from governance.explorer.views import entities as views
from tests.explorer.entity.support import add_document, contain, key, page_of
from tests.support.marks import both_hosts


def rebuilt():
    return documents.rebuild("DOC/1", size=10, milliseconds=60_000)


def relatives(reply, name):
    return [(relative.entity.address, relative.primary) for relative in reply.context[name]]


@both_hosts
def test_a_unit_shows_both_containers_and_its_document_with_the_gap(client_for, auditor):
    reply = client_for(auditor).get(page_of("information_unit::" + sql.value("SELECT md5('section4')::uuid::text")))
    assert reply.context["entity"].text == "Điều 35, mục 4"
    assert relatives(reply, "containers") == [("D38-DIEU35-S2", True), ("D38-DIEU35-S3", False)]
    sections = reply.context["document"].sections
    assert [(part.entity.address[-2:], part.gap) for part in sections] == [
        ("S1", 0),
        ("S2", 0),
        ("S3", 0),
        ("S4", 0),
        ("S6", 1),
    ]
    assert reply.text.count("1 position is missing here") == 1


def test_children_come_in_order_a_page_at_a_time_without_ended_containments(client_for, auditor):
    add_document()
    contain(1, 100, status="ended")
    for number in range(10, 60):
        contain(1, number)
    client = client_for(auditor)
    first = client.get(page_of(1))
    second = client.get(page_of(1) + first.context["page"].next)
    shown = relatives(first, "children") + relatives(second, "children")
    assert shown == [("doc.2", True), ("doc.3", True), *((f"doc.{number}", False) for number in range(10, 60))]


def test_relations_besides_containment_show_from_both_ends(client_for, auditor):
    contain(1, 2)
    sql.execute("UPDATE iu_relation SET relation_type = 'cites'")
    for number in (1, 2):
        shown = client_for(auditor).get(page_of(number)).context
        assert [(a.address, kind, b.address) for a, kind, b in shown["relations"]] == [("doc.1", "cites", "doc.2")]
        assert shown["containers"] == shown["children"] == []


def test_a_primary_container_that_the_graph_lacks_is_flagged(client_for, auditor):
    sql.execute("UPDATE information_unit SET parent_or_container_ref = %s WHERE id = %s", [key(1), key(2)])
    assert "Not in the graph" in client_for(auditor).get(page_of(2)).text


def test_the_fingerprint_follows_its_recipe_and_changes_with_text_or_order(db):
    add_document()
    bodies = {n: f"The backup of doc.{n} finished, and a restore was tried." for n in range(1, 5)}
    lines = "".join(f"{n}\tdoc.{n}\t{sha256(body.encode()).hexdigest()}\n" for n, body in bodies.items())
    prints = [rebuilt().fingerprint]
    assert prints == [sha256(lines.encode()).hexdigest()]
    for write in (
        "UPDATE unit_version SET body = 'x' WHERE unit_id",
        "UPDATE information_unit SET sort_order = 3 WHERE id",
    ):
        sql.execute(f"{write} = %s", [key(4)])
        prints.append(rebuilt().fingerprint)
    assert len(set(prints)) == 3
    assert [section.repeats for section in rebuilt().sections] == [False, False, False, True]


def test_a_long_document_pages_under_one_fingerprint(client_for, auditor, monkeypatch):
    add_document()
    monkeypatch.setattr(views, "SECTIONS_ON_A_PAGE", 3)
    client, path = client_for(auditor), reverse("admin:document", args=["DOC/1"])
    first = client.get(path, {"after": "9" * 30}).context
    second = client.get(path + first["page"]["next"]).context
    assert [[part.position for part in page["document"].sections] for page in (first, second)] == [[1, 2, 3], [4]]
    assert first["document"].fingerprint == second["document"].fingerprint
    assert client.get(reverse("admin:document", args=["none"])).status_code == 404


def test_a_units_page_outlives_each_optional_table(client_for, auditor):
    add_document()
    client = client_for(auditor)
    for dropped, notice in [
        ("TABLE iu_tree_path", "could not rebuild"),
        ("FUNCTION fn_iu_reconstruct_source", "cannot call"),
        ("TABLE iu_relation", "only primary containers"),
        ("TABLE unit_version", "no table public.unit_version"),
        ("TABLE information_unit", "Birth record"),
    ]:
        sql.execute(f"DROP {dropped} CASCADE")
        assert notice in client.get(page_of(4)).text
