import io
import unicodedata
from decimal import Decimal

import openpyxl
import pytest

from governance.files import BadFile, FileReport, ReadOptions
from governance.host.models import Label
from governance.review import services
from governance.review.models import Assignment
from tests.intake.support import counts, jsonl, load, row
from tests.support.factories import OPERATOR, PROVENANCE, unit


def problems_of(content, name="candidates.csv"):
    with pytest.raises(BadFile) as refused:
        load(content, name)
    assert not Assignment.objects.exists()
    return refused.value


def test_only_the_entity_and_the_topic_are_required(db):
    assert counts(load("entity_code,node_ref\nWF-1,T-OPS\n")) == (0, 1, 0, 0)
    made = Assignment.objects.get()
    assert (made.entity_collection, made.entity_kind, made.quarantine_reason) == (
        "workflows",
        "born_entity",
        "no_provenance",
    )
    assert (made.created_by, made.assigned_by, made.confidence) == (OPERATOR.name, "agent", None)


def test_provenance_and_evidence_can_be_plain_columns(db):
    load(
        "entity_code;node_ref;provenance;provenance.run;Extraction Method;evidence;evidence_ref;evidence.weight\n"
        "WF-1;T-OPS;tagger;7;keywords;;sao lưu;0,5\n"
        "WF-1;T-SEC;;;rules;[1] see the title;;\n"
        "WF-1;T-LAW;NULL;;n/a;;;\n"
    )
    assert {made.node_id: (made.provenance, made.evidence) for made in Assignment.objects.all()} == {
        "T-OPS": (
            {"source": "tagger", "run": "7", "extraction_method": "keywords"},
            [{"kind": "text", "ref": "sao lưu", "weight": 0.5}],
        ),
        "T-SEC": ({"extraction_method": "rules"}, [{"kind": "text", "ref": "[1] see the title"}]),
        "T-LAW": (None, None),
    }


def test_every_format_gives_the_same_rows(db):
    table = [["Entity Code", "Node Ref", "Confidence", "Source"], ["WF-1", "T-OPS", 0.85, "Điều phối"]]
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for cells in [["Proposals"], [], *table]:
        book.active.append(cells)
    book.save(saved)
    text = "\n".join("\t".join(map(str, cells)) for cells in table)
    as_json = jsonl(dict(zip(*table, strict=True)))
    assert counts(load(as_json, "a.jsonl")) == (1, 0, 0, 0)
    for name, content in {
        "a.json": f"[{as_json}]",
        "a.xlsx": saved.getvalue(),
        "a.tsv": text.encode("utf-16"),
        "a.csv": unicodedata.normalize("NFD", text).replace("\t", ";").replace(".", ",").encode("utf-8-sig"),
    }.items():
        assert counts(load(content, name)) == (0, 0, 0, 1), name
    assert Assignment.objects.get().confidence == Decimal("0.85")


def test_the_readers_the_converters_and_the_gates_problems_come_together(db):
    content = jsonl(
        row(1),
        row(2, "T-NONE", confidence=1.5, assigned_by="robot"),
        row(3, entity_code="x" * 4000),
        row(4, axis_code="AX-OTHER"),
        row(5, provenance="{broken"),
        row(6, entity_uuid="nine", rule_ref=10**30, match_score=1e30),
        row(7, provenance=False),
    )
    error = problems_of(content + "{not json\n" + jsonl(row(8, "LBL-DATA")), "a.jsonl")
    assert sorted((problem.line, problem.column) for problem in error.problems) == [
        (2, "assigned_by"),
        (2, "confidence"),
        (2, "node_ref"),
        (3, "entity_code"),
        (4, "axis_code"),
        (5, "provenance"),
        (6, "entity_uuid"),
        (6, "match_score"),
        (6, "rule_ref"),
        (7, "provenance"),
        (8, None),
        (9, "node_ref"),
    ]


def test_one_bad_cell_at_the_end_keeps_every_row_out(db):
    assert problems_of(jsonl(*map(row, range(1, 100)), row(100, confidence="high")), "a.jsonl").total == 1


def test_the_report_holds_more_problems_than_the_message(db):
    error = problems_of("entity_code,node_ref,confidence\n" + "".join(f"E{n},T-NONE,x\n" for n in range(150)))
    assert (len(error.problems), len(error.report), error.total) == (100, 300, 300)


def test_no_column_makes_or_changes_a_decision(reviewer):
    load(jsonl(row(1), row(2)), "a.jsonl")
    approved, rejected = Assignment.objects.order_by("entity_code")
    services.approve(actor=reviewer, ids=[approved.pk])
    services.reject(actor=reviewer, ids=[rejected.pk], reason="No")
    before = list(Assignment.objects.order_by("entity_code").values())
    claims = {"review_decision_ref": "APR-1", "revision": 9, "submitted_by_id": 1, "decided_at": "2026-01-01"}
    done = load(
        jsonl(
            row(1, id=str(approved.pk), zone="candidate", status="retracted", **claims),
            row(2, id=str(rejected.pk), zone="approved", status="active", **claims),
            row(3, id=str(approved.pk), zone="approved", status="active", **claims),
        ),
        "a.jsonl",
    )
    assert "zone" in done.ignored_columns
    *after, new = Assignment.objects.order_by("entity_code").values()
    assert after == before
    assert [new[name] for name in ("zone", *claims)] == ["candidate", None, 1, None, None]
    assert new["provenance"] == PROVENANCE
    assert list(Label.objects.filter(label_code="T-BACKUP").values_list("entity_code", flat=True)) == [unit(1)]


def test_a_guessed_column_never_refuses_a_file_with_the_consoles_own_headers(db):
    header, report = "entity_code,node_ref,source,score,rationale\n", FileReport()
    assert counts(load(header + "WF-1,T-OPS,m,87,It runs\n", report=report)) == (1, 0, 0, 0)
    assert (report.unread, "--column confidence=score" in report.notes[0]) == (["score"], True)
    assert Assignment.objects.values_list("confidence", "evidence__0__ref").get() == (None, "It runs")

    assert counts(load(header + "WF-1,T-SEC,m,0.1,\nWF-1,T-SEC,m,0.2,\n")) == (1, 0, 0, 1)
    assert counts(load(header + "WF-1,T-LAW,m,0.5,\n")) == (1, 0, 0, 0)
    assert Assignment.objects.get(node="T-LAW").confidence == Decimal("0.5")

    with pytest.raises(BadFile, match="There is no topic"):
        load(header + "WF-2,T-NONE,m,0.5,\n", report=(report := FileReport()))
    assert report.unread == []
    with pytest.raises(BadFile, match="above the maximum"):
        load(header + "WF-2,T-OPS,m,87,\n", read_options=ReadOptions(columns={"confidence": "score"}))
    with pytest.raises(BadFile, match="above the maximum"):
        load("id,label,score\nWF-2,T-OPS,87\n")
