import pytest

from governance.assurance.selectors import quality
from governance.assurance.selectors.plans import Action, plan
from governance.assurance.services.resolving import resolve
from governance.review.services.samples import draw
from tests.assurance.support import approved, findings, found, label, unlabel
from tests.support.factories import candidates

GRANTS = """
GRANT SELECT ON ALL TABLES IN SCHEMA public TO assurance_login;
REVOKE SELECT ON taxonomy_matrix, iu_tree_path FROM assurance_login;
GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO assurance_login;
GRANT INSERT, DELETE ON entity_labels TO assurance_login;
GRANT INSERT, UPDATE ON approval_requests TO assurance_login;
GRANT INSERT ON apr_approvals TO assurance_login;
"""


@pytest.mark.host("sample", postgres=18)
def test_a_role_that_owns_nothing_scans_repairs_and_samples(db, reviewer):
    db.login("assurance_login", "IN ROLE governance_console")
    db.execute(GRANTS)
    db.activate("assurance_login")
    approved(reviewer)
    unlabel(db)
    label(db, 2)
    assert found() == {"label_orphan": 1, "projection_lag": 1}
    for detector, action in (("label_orphan", Action.REMOVE), ("projection_lag", Action.RESTORE)):
        ids = [findings(detector).get().pk]
        resolve(actor=reviewer, action=action, ids=ids, token=plan(action, ids).token, reason="Checked")
    candidates(100)
    assert (found(), draw(actor=reviewer, query="", size=40).population) == ({}, 100)
    assert quality.by_proposer()[0].single.approved == 1
