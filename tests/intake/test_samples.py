"""The files in `samples`, each of which stands for a kind that people bring, through the commands."""

import json
from pathlib import Path

import pytest
from django.core.management import CommandError

from governance.core import sql
from governance.host.models import ImportedEntity
from governance.review.models import Assignment, Support
from tests.intake.support import with_documents
from tests.support.commands import run
from tests.support.factories import AXIS

SAMPLES = Path(__file__).parent / "samples"


def entities(name, *options):
    run("import_entities", SAMPLES / name, *options)
    return {row.code: (row.title, row.body) for row in ImportedEntity.objects.all()}


def test_entity_files_are_read_as_they_are_meant(db):
    assert list(entities("entities-data-dictionary.csv")) == ["C1", "C2", "C3", "C4"]
    assert entities("entities-empty-text-column.csv")["E1"] == ("One", "The real body")
    quoted = entities("entities-quote-start.tsv")
    assert (quoted["Q1"][0], quoted["Q2"][0]) == ('"Old town" dig report', "Plain title")
    assert entities("entities-labelstudio.json")["7001"] == (None, "The kite flew well.")
    report = json.loads(run("import_entities", SAMPLES / "entities-labelstudio.json", "--json"))
    assert (report["ignored_columns"], report["columns"]) == (
        ["predictions"],
        {"id": "entity_code", "data.text": "text"},
    )


def test_a_file_with_no_header_is_refused_until_its_columns_are_named(db):
    with pytest.raises(CommandError, match=r"entity_code: This required column is missing.*--column"):
        entities("entities-no-header.csv")
    named = entities("entities-no-header.csv", "--no-header", "--column", "code=1", "--column", "title=2")
    assert named == {"E1": ("A title", None)}


def test_numbers_that_collide_are_kept_apart_by_a_prefix_on_either_list(db, tmp_path):
    sql.execute("INSERT INTO public.taxonomy (code, name, facet_id, depth) VALUES ('901', 'Sport', 3, 0)")
    with pytest.raises(CommandError, match=r"belongs to an entity of taxonomy.*--prefix"):
        entities("entities-numeric.csv")
    assert list(entities("entities-numeric.csv", "--prefix", "E-")) == ["E-901", "E-902"]
    (path := tmp_path / "rows.csv").write_text("id,label\n902,901\n")
    run("import_candidates", path, "--axis", AXIS, "--prefix", "E-")
    path.write_text("id,label\nE-901,OPS\n")
    assert "topics' codes only" in run("import_candidates", path, "--axis", AXIS, "--prefix", "T-")
    stored = Assignment.objects.values_list("entity_code", "node", "zone")
    assert sorted(stored) == [("E-901", "T-OPS", "candidate"), ("E-902", "901", "candidate")]


CANDIDATES = {
    "cand-filtered.xlsx": (
        [("DOC-2", "OPS", 0.9), ("DOC-3", "OPS", 0.1)],
        "hidden or filtered out were read too (1): 3",
    ),
    "cand-header-row-filled.xlsx": ([("DOC-2", "OPS", None)], "1 added"),
    "cand-na-in-unread-column.xlsx": ([("DOC-2", "OPS", None)], "Columns not read: my lookup."),
    "cand-by-name.csv": ([("DOC-2", "BACKUP", 0.9), ("DOC-3", "OPS", 0.8)], "2 added"),
    "cand-r-na.csv": ([("DOC-2", "OPS", None)], "Columns not read: #1."),
    "cand-evidence-brace.csv": ([("DOC-2", "OPS", None)], "1 added"),
    "cand-annif-index.jsonl": ([("DOC-2", "BACKUP", 0.4), ("DOC-2", "OPS", 0.81)], "document_id → entity_code"),
    "cand-hf-zero-shot.jsonl": ([("DOC-2", "BACKUP", 0.07), ("DOC-2", "SECURITY", 0.93)], "not read: sequence."),
}


@pytest.mark.parametrize("name", CANDIDATES)
def test_a_candidate_file_goes_in_as_it_is(db, name):
    with_documents()
    expected, said = CANDIDATES[name]
    assert said in run("import_candidates", SAMPLES / name, "--axis", AXIS)
    stored = list(Assignment.objects.filter(zone="candidate").order_by("entity_code", "node"))
    assert [(row.entity_code, row.node_id, row.confidence and float(row.confidence)) for row in stored] == expected
    assert {row.provenance["source"] for row in stored} == {name if name.endswith(".jsonl") else "m"}
    if "brace" in name:
        assert stored[0].evidence == [{"kind": "text", "ref": "{{user}} restores the backup"}]


def test_a_pair_from_two_models_is_one_candidate_with_the_other_as_support(db):
    with_documents()
    assert "Kept as support for another proposer's candidate: 1." in run(
        "import_candidates", SAMPLES / "cand-twice.csv", "--axis", AXIS
    )
    assert "0 added, 0 quarantined, 0 superseded" in run(
        "import_candidates", SAMPLES / "cand-twice.csv", "--axis", AXIS
    )
    assert [(row.provenance["source"], float(row.confidence)) for row in Assignment.objects.all()] == [("model-a", 0.9)]
    assert [(row.created_by, float(row.confidence)) for row in Support.objects.all()] == [("model-b", 0.7)]
