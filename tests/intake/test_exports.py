import csv
import io
import json

import pytest
from django.core.management import CommandError
from django.urls import reverse

from governance.core import sql
from governance.intake.selectors import exports
from governance.review import services
from governance.review.models import Assignment
from tests.intake.support import counts, load
from tests.support.commands import run
from tests.support.factories import AXIS, candidate, candidates, proposal, submit, unit
from tests.support.marks import both_hosts

PROPOSED = [
    "entity_kind",
    "entity_collection",
    "entity_code",
    "entity_uuid",
    "node",
    "match_score",
    "confidence",
    "evidence",
    "provenance",
    "assigned_by",
    "rule",
    "created_by",
    "zone",
]


@pytest.fixture(autouse=True)
def small_pages(monkeypatch):
    monkeypatch.setattr(exports, "PAGE_ROWS", 2)


def table(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


@pytest.mark.parametrize("format", ["csv", "jsonl"])
def test_every_proposed_field_survives_a_round_trip(db, format):
    submit(
        proposal(
            1, created_by="=cmd()", rule_ref=1, match_score=-0.1234, evidence=[{"ref": 'a,"b"\n;Điều', "n": 1e-7}]
        ),
        proposal(2, confidence=None, match_score=None, evidence=None, assigned_by="human", provenance="plain"),
        proposal(3, provenance={}, evidence=[]),
        proposal("@stray", entity_collection="-papers", entity_kind="collection", evidence={"a": [None, True]}),
        proposal(5),
    )
    submit(proposal(5, confidence=0.3))
    text = run("export_candidates", "--format", format)
    assert counts(load(text, f"a.{format}")) == (0, 0, 0, 6)

    # A second axis on the same facet stands for an empty database.
    sql.execute(
        'INSERT INTO public.axis_registry SELECT (jsonb_populate_record(x, \'{"axis_code": "AX-COPY"}\')).*'
        " FROM public.axis_registry x WHERE axis_code = %s",
        [AXIS],
    )
    assert counts(load(text.replace(AXIS, "AX-COPY"), f"a.{format}", axis_code="AX-COPY")) == (3, 2, 0, 1)
    active = Assignment.objects.filter(status="active").order_by("entity_code").values(*PROPOSED)
    assert list(active.filter(axis="AX-COPY")) == list(active.filter(axis=AXIS))


def test_a_download_takes_the_lists_filters_and_defuses_formulas(client_for, auditor):
    candidates(5, created_by="=1+1")
    candidate(6, confidence=0.1)
    reply = client_for(auditor).get(reverse("admin:export_assignments"), {"format": "csv", "confidence_min": "0.5"})
    rows = table(reply.getvalue().decode())
    assert sorted(row["entity_code"] for row in rows) == [unit(number) for number in range(1, 6)]
    assert {row["created_by"] for row in rows} == {"'=1+1"}


def test_a_bad_filter_or_format_exports_nothing(client_for, auditor):
    client = client_for(auditor)
    for query in ({"format": "pdf"}, {"confidence_min": "many"}, {"axis": "AX-NO"}):
        assert client.get(reverse("admin:export_assignments"), query).status_code == 400
    with pytest.raises(CommandError, match="The filter axis is not valid"):
        run("export_labels", "--axis", "AX-NO")


def test_the_labels_are_the_official_ones_only(client_for, reviewer, tmp_path):
    kept, retracted, _waiting = candidates(3)
    outcome = services.approve(actor=reviewer, ids=[kept.pk, retracted.pk])
    services.retract(actor=reviewer, ids=[retracted.pk], reason="Wrong")
    assert "3" in run("export_labels", tmp_path / "all.jsonl")
    *by_rule, label = map(json.loads, (tmp_path / "all.jsonl").read_text().splitlines())
    assert [(row["entity_title"], row["axis_code"]) for row in by_rule] == [
        ("Receive a document", "AX-FAC-02"),
        ("Split a document", "AX-FAC-02"),
    ]
    assert (label["entity_code"], label["node_name"]) == (unit(1), "Sao lưu")
    assert label["review_decision_ref"] == outcome.request_codes[0]

    text = client_for(reviewer).get(reverse("admin:export_labels"), {"axis": AXIS}).getvalue().decode()
    assert counts(load(text)) == (0, 0, 0, 1)
    assert len(table(run("export_labels", "--collection", "workflows"))) == 2


@both_hosts
def test_a_hosts_own_labels_are_all_exported(db, monkeypatch):
    monkeypatch.setattr(exports, "PAGE_ROWS", 500)
    assert len(table(run("export_labels"))) == sql.value("SELECT count(*) FROM public.entity_labels") > 0


def test_a_file_that_cannot_be_written_is_named(db, tmp_path):
    for path in (tmp_path, tmp_path / "absent" / "labels.csv"):
        with pytest.raises(CommandError, match="cannot be written"):
            run("export_labels", path)
    assert not list(tmp_path.iterdir())
