import codecs
import csv
import io
import json
from dataclasses import replace

import pytest
from django.core.management import CommandError
from django.urls import reverse

from governance.core import sql
from governance.files import ReadOptions, copying, formulas
from governance.intake.selectors import exports
from governance.jobs.models import Job
from governance.jobs.services.running import run_job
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
STARTS = {"csv": b"created_at,", "tsv": b"created_at\t", "jsonl": b"{", "json": b"[", "xlsx": b"PK"}


@pytest.fixture(autouse=True)
def small_pages(monkeypatch):
    monkeypatch.setattr(exports, "PAGE_ROWS", 2)
    monkeypatch.setattr(exports, "TRAINING_PAGE_ROWS", 2)


def table(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


@pytest.mark.parametrize("format", ["csv", "tsv", "jsonl", "json", "xlsx"])
def test_every_proposed_field_survives_a_round_trip(db, format, tmp_path):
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
    run("export_candidates", path := tmp_path / f"a.{format}")
    assert path.read_bytes().removeprefix(codecs.BOM_UTF8).startswith(STARTS[format])
    assert counts(load(path.read_bytes(), path.name)) == (0, 0, 0, 6)

    # A second axis on the same facet stands for an empty database.
    sql.execute(
        'INSERT INTO public.axis_registry SELECT (jsonb_populate_record(x, \'{"axis_code": "AX-COPY"}\')).*'
        " FROM public.axis_registry x WHERE axis_code = %s",
        [AXIS],
    )
    assert counts(
        load(path.read_bytes(), path.name, axis_code="AX-COPY", read_options=ReadOptions(columns={"axis_code": ""}))
    ) == (3, 2, 0, 1)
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


def test_a_suffix_of_another_format_is_refused(db, tmp_path):
    for arguments in (
        ["export_labels", tmp_path / "a.parquet"],
        ["export_candidates", tmp_path / "a.csv", "--training"],
    ):
        with pytest.raises(CommandError, match=r"cannot be written.*\.jsonl"):
            run(*arguments)
    assert not list(tmp_path.iterdir())


def test_postgresql_defuses_and_quotes_as_the_writer_does(db):
    names = ["=1", "\u00a0+1", "'-a", "'s", "\ta", "a;=b", "＠a", "1-1", "Điều", "%s {rows}"]
    submit(*(proposal(number, created_by=name) for number, name in enumerate(names, 1)))
    text = run("export_candidates")
    assert {row["created_by"] for row in table(text)} == set(map(formulas.escape, names))
    assert ',"a;=b",' in text
    assert len(table(run("export_candidates", "--proposer", names[-1]))) == 1


def test_an_export_is_one_snapshot_and_lets_go_of_the_host_between_pages(db, reviewer):
    services.approve(actor=reviewer, ids=[row.pk for row in candidates(3)])
    export = exports.labels({})

    def statements():
        for statement in export.statements():
            yield statement
            db.execute("SET lock_timeout = 2000; BEGIN; LOCK entity_labels; DELETE FROM entity_labels; COMMIT")

    written = copying.write(replace(export, statements=statements), "jsonl")
    assert written.rows == len(b"".join(written.chunks).splitlines()) == 5


def test_training_examples_hold_what_reviewers_said_of_this_text(db, reviewer):
    kept, _waiting, edited, deleted = candidates(4)
    wrong, also, late = candidate(1, "T-LAW"), candidate(1, "T-OPS"), candidate(9, "T-SEC")
    first = candidate("WF-1", "T-OPS", entity_collection="workflows")
    unsourced = candidate(5, provenance=None)
    services.approve(actor=reviewer, ids=[kept.pk, also.pk, edited.pk, deleted.pk, first.pk])
    services.reject(actor=reviewer, ids=[wrong.pk, late.pk, unsourced.pk], reason="No")
    sql.execute("UPDATE public.unit_version SET body = 'Rewritten' WHERE unit_id = %s", [edited.entity_uuid])
    sql.execute("DELETE FROM public.unit_version WHERE unit_id = %s", [deleted.entity_uuid])
    sql.execute("DELETE FROM public.information_unit WHERE id = %s", [deleted.entity_uuid])
    rows = {row["entity_code"]: row for row in map(json.loads, run("export_candidates", "--training").splitlines())}
    assert rows.keys() == {unit(1), unit(9), "WF-1"}
    assert rows[unit(1)] == {
        "entity_collection": "information_unit",
        "entity_code": unit(1),
        "title": "Nightly backup report 1",
        "text": "The backup of doc.1 finished, and a restore was tried.",
        "approved": ["T-BACKUP", "T-OPS"],
        "approved_names": ["Sao lưu", "Vận hành"],
        "rejected": ["T-LAW"],
        "rejected_names": ["Pháp lý"],
    }
    assert (rows["WF-1"]["text"], rows["WF-1"]["rejected"], rows[unit(9)]["approved"]) == ("", [], [])


def test_the_first_training_examples_show_the_type_of_both_lists(db, reviewer):
    *approved, rejected = candidates(5)
    services.approve(actor=reviewer, ids=[row.pk for row in approved])
    services.reject(actor=reviewer, ids=[rejected.pk], reason="No")
    lines = run("export_candidates", "--training").splitlines()
    assert [json.loads(line)["entity_code"] for line in lines] == list(map(unit, (1, 5, 2, 3, 4)))


def test_a_browser_is_offered_a_job_for_a_large_export(client_for, auditor, monkeypatch):
    monkeypatch.setattr(exports, "LARGE", 2)
    candidates(3)
    client, address = client_for(auditor), reverse("admin:export_assignments") + "?format=jsonl"
    assert "This export is large" in client.get(address, headers={"Accept": "text/html"}).text
    assert client.post(address).status_code == 302
    run_job.call(job := Job.objects.get().pk)
    assert client.get(reverse("admin:jobs_job_file", args=[job])).getvalue() == client.get(address).getvalue() != b""
