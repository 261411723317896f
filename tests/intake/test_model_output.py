"""Rows with many labels, and topics given by anything but their code."""

import io
import json
from decimal import Decimal

import pytest
from django.core.management import CommandError
from hypothesis import given, settings
from hypothesis import strategies as st

from governance.core import sql
from governance.files import BadFile, FileReport, Problems, ReadOptions, Record
from governance.host.models import Node, TopicDetail
from governance.intake.proposals import Converter, FileSettings
from governance.intake.selectors.topic_matching import TopicIndex
from governance.intake.services.entities import import_entities
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.topics.models import ProposedTopic
from tests.intake.support import counts, jsonl, load
from tests.support import catalogue
from tests.support.commands import run
from tests.support.factories import AXIS, OPERATOR, unit

BOTH = [("T-BACKUP", 0.25), ("T-SEC", 0.75)]
UNSCORED = [("T-BACKUP", None), ("T-SEC", None)]
OBJECTS = [{"label": "Security", "score": 0.75}, {"label": "Backups", "score": 0.25}]


def studio(kind, *answers):
    results = [{"from_name": "topic", "type": kind, "value": {kind: [name]}, "score": score} for name, score in answers]
    return [{"model_version": "m1", "score": 0.5, "result": [*results, {"type": "rating", "value": {"rating": 3}}]}]


SHAPES = {
    "parallel lists": ({"labels": ["Security", "Backups"], "scores": [0.75, 0.25]}, BOTH),
    "a pipeline's objects": ({"predictions": OBJECTS}, BOTH),
    "a pipeline's batch of one": ({"predictions": [OBJECTS]}, BOTH),
    "a wrapped zero-shot answer": ({"result": {"labels": ["Security", "Backups"], "scores": [0.75, 0.25]}}, BOTH),
    "pairs": ({"labels": [["Security", 0.75], ["Backups", 0.25]]}, BOTH),
    "spaCy's categories": ({"cats": {"SECURITY": 0.75, "backups": 0.25, "Law": 0.0}, "ents": []}, BOTH),
    "spaCy's spans": (
        {"cats": {}, "ents": [{"start": 0, "label": name} for name in ("T-SEC", "T-BACKUP") * 2]},
        UNSCORED,
    ),
    "truth values": ({"cats": {"Security": True, "Backups": True, "Law": False}}, UNSCORED),
    "Annif's URIs": (
        {"results": [{"uri": "http://example.org/p1", "label": "x", "score": 0.25}, {"uri": "y", **OBJECTS[0]}]},
        BOTH,
    ),
    "Label Studio's choices": ({"predictions": studio("choices", ("Security", 0.75), ("Backups", 0.25))}, BOTH),
    "Label Studio's paths": (
        {"predictions": [], "annotations": studio("taxonomy", (["Security"], 0.75), (["Operations", "Backups"], 0.25))},
        BOTH,
    ),
    "a data frame's cell": ({"labels": repr(OBJECTS)}, BOTH),
    "lists in two cells": ({"labels": "['Security', 'Backups']", "scores": "[0.75, 0.25]"}, BOTH),
    "separated names": ({"tags": "Bảo mật; copies"}, UNSCORED),
    "separated names and scores": ({"tags": "Security|Backups", "scores": "0.75|0.25"}, BOTH),
}


def stored(entity):
    rows = Assignment.objects.filter(entity_code=entity, zone="candidate", status="active").order_by("node")
    return [(row.node_id, row.confidence and float(row.confidence)) for row in rows]


def causes(*rows, **options):
    with pytest.raises(BadFile) as refused:
        load(jsonl(*rows), "a.jsonl", **options)
    return [problem.cause for problem in refused.value.problems]


def test_each_tools_shape_gives_its_labels_and_scores(db):
    TopicDetail.objects.create(code="T-BACKUP", uri="http://example.org/p1", terms=[["altLabel", "Copies", "en"]])
    report = FileReport()
    rows = [{"id": unit(number), **row} for number, (row, _expected) in enumerate(SHAPES.values(), 1)]
    load(jsonl(*rows, {"id": unit(99), "labels": []}), "run.jsonl", report=report)
    assert {name: stored(unit(number)) for number, name in enumerate(SHAPES, 1)} == {
        name: expected for name, (_row, expected) in SHAPES.items()
    }
    assert {row.provenance["source"] for row in Assignment.objects.all()} == {"run.jsonl", "m1"}
    assert f"Rows with no label were left out (1): {len(rows) + 1}." in report.notes
    assert any(name.endswith(".value.rating") for name in report.unread)


def test_one_json_object_may_wrap_the_rows_or_key_them(db):
    load(json.dumps({"model": "x", "data": [{"id": unit(1), "labels": OBJECTS}]}), "a.json")
    load(json.dumps({unit(2): OBJECTS, unit(3): {"Security": 0.75, "Backups": 0.25}}, indent=1), "a.json")
    assert [stored(unit(number)) for number in (1, 2, 3)] == [BOTH] * 3


def test_a_name_is_taken_only_where_exactly_one_topic_fits(db):
    sql.execute(
        "INSERT INTO public.taxonomy (code, name, name_en, facet_id, depth)"
        " VALUES ('T-A', 'Bàn', 'Backups', 3, 0), ('T-B', 'Bán', 'Sales, retail', 3, 0)"
    )
    labels = ["backups", "Ban", "Securty", "LBL-DATA", "zzz"]
    assert causes(
        *({"id": unit(1), "label": label} for label in labels), {"id": unit(1), "labels": [1], "scores": []}
    ) == [
        "More than one topic is called backups: Bàn (T-A), Sao lưu (T-BACKUP). Give its code.",
        "There is no topic Ban. The nearest: Bàn (T-A), Bán (T-B).",
        "There is no topic Securty. The nearest: Bảo mật (T-SEC).",
        "Topic LBL-DATA belongs to another axis.",
        "There is no topic zzz.",
        "The row has 1 labels but 0 scores.",
    ]
    load(jsonl({"id": unit(1), "label": "BÁN"}, {"id": unit(2), "label": "Sales, retail"}), "a.jsonl")
    load(jsonl({"id": unit(3), "label": "Operations > Backups"}), "a.jsonl")
    assert [stored(unit(number)) for number in (1, 2, 3)] == [[("T-B", None)], [("T-B", None)], [("T-BACKUP", None)]]


def test_the_source_and_the_least_confidence_hold_for_the_whole_file(db, tmp_path):
    rows = jsonl(
        {"id": unit(1), "labels": [*OBJECTS, {"label": "Noise", "score": 0.01}]},
        {"id": unit(2), "label": "Law", "score": 0.7, "source": "older"},
        {"id": unit(3), "label": "Law"},
    )
    (path := tmp_path / "rows.jsonl").write_text(rows)
    printed = run("import_candidates", path, "--axis", AXIS, "--source", "bart", "--min-confidence", "0,7")
    assert "2 added" in printed
    assert "too low a confidence or none: 3." in printed
    assert list(Assignment.objects.order_by("entity_code").values_list("confidence", "provenance")) == [
        (Decimal("0.75"), {"source": "bart"}),
        (Decimal("0.7"), {"source": "bart", "model": "older"}),
    ]
    for option, value, cause in [
        ("--min-confidence", "70", "from 0 to 1"),
        ("--column", "colour=label", "no field “colour”"),
        ("--column", "confidence=p", "no column “p”"),
        ("--column", "label", "FIELD=HEADER"),
    ]:
        with pytest.raises(CommandError, match=cause):
            run("import_candidates", path, "--axis", AXIS, option, value)


def test_unknown_labels_can_be_proposed_as_topics(db):
    rows = jsonl({"id": unit(1), "labels": ["Law", "Thư viện"]}, {"id": unit(2), "labels": ["thư viện"]})
    report = FileReport()
    with pytest.raises(BadFile):
        load(rows, "a.jsonl", report=report)
    assert "--propose-unknown" in report.notes[-1]
    tried = load(rows, "a.jsonl", propose_unknown=True, dry_run=True)
    assert (tried.added, tried.topics_proposed, tried.waiting_for_topics, ProposedTopic.objects.count()) == (1, 1, 2, 0)
    with pytest.raises(BadFile):
        load(rows + "{broken\n", "a.jsonl", propose_unknown=True)
    assert not ProposedTopic.objects.exists()
    done = load(rows, "a.jsonl", propose_unknown=True)
    assert (done.added, done.topics_proposed, bool(done.topics_request)) == (3, 1, True)
    assert Node.objects.get(name="Thư viện").status == "candidate"
    assert counts(load(rows, "a.jsonl", propose_unknown=True)) == (0, 0, 0, 3)


@pytest.mark.host("strict")
def test_where_a_host_stores_no_waiting_topic_their_labels_wait_for_the_vote(db):
    row = next(iter(catalogue.candidates()))
    rows = jsonl({"id": row["entity_code"], "labels": [row["node_ref"], "Kites"]})
    done = load(rows, "a.jsonl", propose_unknown=True)
    assert (done.added, done.topics_proposed, done.waiting_for_topics) == (1, 1, 1)
    with pytest.raises(BadFile, match="Kites waits for the council"):
        load(rows, "a.jsonl")


def test_files_with_no_ids_meet_by_their_text(db):
    def register(content):
        done = import_entities(
            actor=OPERATOR, stream=io.BytesIO(content.encode()), name="a.csv", make_ids=True, read_options=options
        )
        return done.added, done.unchanged

    options = ReadOptions(prefix="N-")
    assert register("Nội dung\nA kite flew.\nA door locked.\n") == (2, 0)
    assert register("text\nA door  locked.\nA kite flew.\nA third.\n")[0] == 1
    output = jsonl({"sequence": "A door locked.", "labels": ["Security"], "scores": [0.9]})
    assert counts(load(output, "a.jsonl", make_ids=True, read_options=options)) == (1, 0, 0, 0)
    assert Assignment.objects.get().entity_code.startswith("N-E")


KEYS = st.sampled_from(["label", "score", "scores", "labels", "result", "value", "taxonomy", "id", "text", "Law"])
ANY_JSON = st.recursive(
    st.sampled_from([None, True, 0, 0.5, 7, "", "Law", "a;Law", "[1", "('x',)", "0.5|x", "T-SEC > ", "{1: 2j}"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=6,
)


def test_whatever_stands_for_labels_and_scores_is_taken_or_refused(db):
    topics = TopicIndex(Axis.objects.get(pk=AXIS))

    @given(labels=ANY_JSON, scores=ANY_JSON)
    @settings(max_examples=400)
    def convert(labels, scores):
        converter = Converter(FileSettings(AXIS, "tests", "a.jsonl"), topics, FileReport(), Problems())
        for made in converter.proposals([Record(1, {"entity_code": "A", "node_ref": labels, "confidence": scores})]):
            assert made.node_ref in topics.topics
            assert made.confidence is None or 0 <= made.confidence <= 1

    convert()
