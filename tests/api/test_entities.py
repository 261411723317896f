"""Finding what to label, and what the topics mean."""

import pytest

from governance.api.selectors import entities
from governance.explorer.selectors.labels import held_by
from governance.host.models import Birth, TopicDetail
from governance.review import services
from governance.review.models import Assignment
from tests.api.support import Caller, bad_fields
from tests.intake.support import row
from tests.registry.support import draft
from tests.support.factories import AXIS, candidate, ids, unit


@pytest.fixture
def reader(db):
    return Caller(scopes=["read", "entities", "candidates"])


def rewrite(db, number, text):
    db.execute("UPDATE unit_version SET body = %s WHERE unit_id = %s", [text, unit(number).partition("::")[2]])


def in_state(reader, state, **query):
    found = reader.all("entities", axis=AXIS, state=state, collection="information_unit", **query)
    return [item["entity_code"] for item in found]


def test_each_state_lists_its_entities_once_whatever_the_page_and_the_window(db, reader, reviewer, monkeypatch):
    approved, rejected = candidate(1), candidate(2)
    candidate(3), candidate(3, "T-LAW"), candidate(4), candidate(5, provenance=None), candidate(6)
    services.approve(actor=reviewer, ids=ids(approved))
    services.reject(actor=reviewer, ids=ids(rejected), reason="Off topic")
    Assignment.objects.filter(entity_code=unit(6)).update(fingerprint=None)
    for number in (1, 4, 6, 7):
        rewrite(db, number, "Rewritten.")
    db.execute("UPDATE information_unit SET deleted_at = now() WHERE canonical_address = 'doc.8'")
    monkeypatch.setattr(entities, "LOOKED_AT", 30)
    monkeypatch.setattr(entities, "TEXTS_CHECKED", 2)

    for limit in (1, 100):
        assert in_state(reader, "labelled", limit=limit) == [unit(1)]
        assert in_state(reader, "proposed", limit=limit) == [unit(3), unit(4), unit(6)]
        assert in_state(reader, "changed", limit=limit) == [unit(1), unit(4)]
    for limit in (7, 1000):
        assert in_state(reader, "unlabelled", limit=limit) == [
            unit(n) for n in range(1, 201) if n not in (1, 3, 4, 6, 8)
        ]
    assert len(reader.all("entities", limit=70)) == Birth.objects.count()

    reader.submit(row(1, "T-SEC"))
    assert in_state(reader, "changed") == [unit(4)]


def test_a_label_belongs_to_the_axis_in_force_and_not_to_a_draft_on_its_facet(reader, reviewer, admin):
    services.approve(actor=reviewer, ids=ids(candidate(1)))
    draft(admin, "AX-Z", new_facet="", vocabulary_source="taxonomy:FAC-08")

    labelled = [item for item in reader.all("entities") if item["entity_code"] == unit(1)]
    assert [label["axis_code"] for label in labelled[0]["labels"]] == [AXIS]
    assert [axis.pk for axis, _labels in held_by(Birth.objects.get(entity_code=unit(1))).by_axis] == [AXIS]


def test_an_entity_gives_its_text_and_a_candidate_names_the_text_that_it_was_made_from(db, reader, reviewer):
    services.approve(actor=reviewer, ids=ids(candidate(1)))
    entity = reader.get(f"entities/{unit(1)}").json()
    assert (entity["title"], entity["address"]) == ("Nightly backup report 1", "doc.1")
    assert entity["text"] == "The backup of doc.1 finished, and a restore was tried."
    assert [(label["axis_code"], label["node_name_en"]) for label in entity["labels"]] == [(AXIS, "Backups")]
    assert [(item["node_ref"], item["state"]) for item in entity["assignments"]] == [("T-BACKUP", "approved")]
    coverage = reader.get(f"entities/{unit(1)}", axis=AXIS).json()["coverage"]
    assert [(item["axis_code"], item["stale_reason"]) for item in coverage] == [(AXIS, "not_scanned")]

    rewrite(db, 1, "Rewritten.")
    made = reader.submit(row(1, "T-SEC", fingerprint=entity["fingerprint"])).json()["results"][0]
    assert reader.get(f"assignments/{made['id']}").json()["fingerprint"] == entity["fingerprint"]
    assert reader.get(f"entities/{unit(1)}").json()["fingerprint"] != entity["fingerprint"]
    assert bad_fields(reader.submit(row(2, fingerprint="abc"))) == ["candidates[0].fingerprint"]

    db.execute("INSERT INTO birth_registry (entity_code, collection_name) VALUES ('a/b #1?', 'papers')")
    assert reader.get("entities/a%2Fb%20%231%3F").json()["fingerprint"] is None
    assert reader.get("entities/nothing").status_code == 404
    for query, field in [({"state": "changed"}, "axis"), ({"after": "x"}, "after"), ({"stat": "x"}, "stat")]:
        assert bad_fields(reader.get("entities", **query)) == [field]
    assert "AX-NONE" in reader.get("entities", axis="AX-NONE").json()["detail"]


def test_a_topic_says_what_it_means_and_only_the_new_scope_reads_an_entitys_text(agent, reader, reviewer):
    TopicDetail.objects.create(code="T-BACKUP", terms=[["altLabel", "Snapshot", "en"]])
    services.approve(actor=reviewer, ids=ids(candidate(1)))
    services.approve(actor=reviewer, ids=ids(candidate(3), candidate(4)))
    services.change_topic(actor=reviewer, id=candidate(2).pk, node_code="T-LAW", reason="About a law")

    assert [item["code"] for item in reader.all("topics", axis=AXIS, limit=4)][:2] == ["T-BACKUP", "T-LAW"]
    for words in ("SAO luu", "snapshot"):
        assert [item["code"] for item in reader.all("topics", axis=AXIS, q=words)] == ["T-BACKUP"]
    topic = reader.get("topics/T-BACKUP").json()
    meaning = [topic[name] for name in ("name", "name_en", "synonyms", "parent_code")]
    assert meaning == ["Sao lưu", "Backups", ["Snapshot"], "T-OPS"]
    assert [item["title"] for item in topic["approved_examples"]] == ["Nightly backup report 1"]
    assert [(item["reason"], item["right_topic"]) for item in topic["rejected_examples"]] == [("About a law", "T-LAW")]

    assert "report" not in agent.get("topics/T-BACKUP").text
    assert "finished" not in agent.get("topics/T-BACKUP").text
    assert {agent.get(path).status_code for path in ("entities", f"entities/{unit(1)}")} == {403}
