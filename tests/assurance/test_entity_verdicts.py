from governance.assurance.models import CoverageVerdict
from governance.assurance.services import scanning
from governance.core import sql
from governance.explorer.selectors.verdicts import verdicts_of
from governance.host.models import Birth
from tests.assurance.support import approved, found
from tests.support.factories import candidate, set_axis, unit
from tests.support.marks import both_hosts


def verdict(code, axis="AX-TOPIC"):
    code = unit(code) if isinstance(code, int) else code
    return next(each for each in verdicts_of(Birth.objects.get(entity_code=code)) if each.axis_code == axis)


def test_each_entity_has_the_scans_verdict_until_something_makes_it_stale(db, reviewer, client_for, monkeypatch):
    monkeypatch.setattr(scanning, "BLOCK_SIZE", 7)
    approved(reviewer, 1, "T-SEC")
    candidate(2)
    approved(reviewer, 200, "T-SEC")
    assert (verdict(1).verdict, verdict(1).stale_reason) == (None, "not_scanned")
    page = f"/admin/entities/{unit(1)}/"
    assert "No scan has seen this entity yet" in client_for(reviewer).get(page).text

    found()
    assert [verdict(n).verdict for n in (1, 2, 3, 200)] == ["covered", "candidate_only", "uncovered", "covered"]
    assert verdict("WF-1", "AX-FAC-02").verdict == "covered"
    group, own = CoverageVerdict.objects.get(axis_code="AX-TOPIC", collection="information_unit"), verdict(1)
    assert (own.snapshot, own.ruleset_hash, own.scanned_at) == (group.snapshot, group.ruleset_hash, group.scanned_at)
    assert (own.is_stale, own.requirement, own.candidate_key) == (False, "mandatory", f"information_unit:{unit(1)}")
    assert group.snapshot in client_for(reviewer).get(page).text

    candidate(3)
    db.execute("INSERT INTO workflows (process_code, title) VALUES ('WF-9', 'Later')")
    assert [verdict(code).stale_reason for code in (1, 3, "WF-9")] == [None, "entity_changed", "not_scanned"]
    db.execute("UPDATE governance.assurance_coverageverdict SET scanned_at = now() - interval '31 days'")
    assert verdict(1).stale_reason == "too_old"
    db.execute("UPDATE taxonomy_matrix SET requirement = 'optional'")
    assert verdict(1).stale_reason == "rules_changed"
    db.execute("DROP TABLE taxonomy_matrix")
    found()
    assert not verdict(1).is_stale
    set_axis(max_labels_per_entity=2)
    assert verdict(1).stale_reason == "rules_changed"


@both_hosts
def test_a_reader_asks_by_candidate_key_and_never_by_address(db):
    found()
    asked = "SELECT verdict, is_stale FROM governance.fn_coverage_verdict(%s) WHERE axis_code = 'AX-FAC-02'"
    with db.connect(db.login("contract_reader", "IN ROLE governance_reader")) as reader:
        for key in ("workflows:WF-001", "WF-001"):
            assert reader.execute(asked, [key]).fetchall() == [("covered", False)]
    for key in ("taxonomy:WF-001", "D38-DIEU35-S1", "", None):
        assert sql.rows(asked, [key]) == []
