import html
import re

import pytest

from governance.assurance.models import CoverageVerdict
from governance.assurance.models.coverage import Cover
from governance.assurance.selectors import coverage
from governance.assurance.services import scanning
from governance.host.models import Birth
from governance.review.services import reject
from tests.assurance.support import approved, found, label
from tests.support.factories import candidate, unit

UNITS = "/admin/coverage/entities/?axis=AX-TOPIC&collection=information_unit&level=atom&cover="


def verdict(axis="AX-TOPIC", collection="information_unit"):
    return CoverageVerdict.objects.get(axis_code=axis, collection=collection)


def figures(row):
    return row.covered, row.candidate_only, row.uncovered


def staleness():
    row = verdict()
    return coverage.why_stale(row.ruleset_hash, row.scanned_at, coverage.rulesets().get(row.axis_code))


def test_each_entity_counts_once_as_covered_candidate_only_or_uncovered(db, reviewer):
    approved(reviewer, 1, "T-SEC")
    approved(reviewer, 1, "T-LAW")
    candidate(1, "T-OPS")
    candidate(2, "T-SEC")
    candidate(2, "T-LAW")
    candidate(3, provenance=None)
    reject(actor=reviewer, ids=[candidate(4).pk], reason="No")
    label(db, 5)
    found()
    assert (figures(verdict()), verdict().requirement) == ((1, 1, 198), "mandatory")
    by_label = verdict("AX-FAC-02", "workflows")
    assert (figures(by_label), by_label.requirement) == ((2, 0, 0), "unstated")


def test_the_snapshot_follows_the_entities_even_when_the_counts_stay(db, reviewer):
    first = candidate(1)
    found()
    before = verdict()
    found()
    assert verdict().snapshot == before.snapshot
    reject(actor=reviewer, ids=[first.pk], reason="No")
    candidate(2)
    found()
    assert (figures(verdict()), verdict().ruleset_hash) == (figures(before), before.ruleset_hash)
    assert verdict().snapshot != before.snapshot


@pytest.mark.parametrize(
    ("statement", "why"),
    [
        ("UPDATE governance.registry_coveragerule SET confidence_threshold = 0.8", "rules have changed"),
        ("UPDATE taxonomy_matrix SET requirement = 'optional'", "rules have changed"),
        ("UPDATE governance.assurance_coverageverdict SET scanned_at = now() - interval '31 days'", "older"),
    ],
)
def test_a_verdict_goes_stale_until_the_next_scan(db, auditor, client_for, statement, why):
    found()
    assert staleness() == ""
    db.execute(statement)
    assert why in staleness()
    for path in ("/admin/coverage/", "/admin/coverage/collections/", UNITS + "covered"):
        assert why in client_for(auditor).get(path).text
    found()
    assert staleness() == ""


def test_a_host_with_no_matrix_still_gets_coverage_and_a_notice(db, auditor, client_for):
    db.execute("DROP TABLE taxonomy_matrix")
    found()
    assert verdict().requirement == "unstated"
    assert "cannot say which axes are mandatory" in client_for(auditor).get("/admin/coverage/").text


def test_each_figure_pages_through_exactly_the_entities_that_the_scan_counted(db, reviewer, client_for, monkeypatch):
    monkeypatch.setattr(scanning, "BLOCK_SIZE", 3)
    for number in range(1, 8):
        candidate(number)
    approved(reviewer, 100)
    found()
    approved(reviewer, 101)

    def listed(cover):
        codes, path = [], UNITS + cover
        while path:
            text = client_for(reviewer).get(path).text
            codes += re.findall(r'<span class="code">(information_unit::[^<]+)', text)
            path = html.unescape("".join(re.findall(r'rel="next" href="([^"]+)', text)))
        return sorted(codes)

    assert listed("covered") == [unit(100)]
    assert listed("candidate_only") == [unit(number) for number in range(1, 8)]
    assert listed("uncovered") == [unit(number) for number in range(8, 201) if number != 100]
    ((_block, key),) = coverage.members(verdict(), Cover.COVERED)
    assert Birth.objects.get(pk=key).entity_code == unit(100)
