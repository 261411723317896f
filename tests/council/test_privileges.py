from governance.council import services
from governance.council.services import other_tools
from tests.council.support import end, lower, make_overdue, page_of, vote
from tests.support.factories import OPERATOR

GRANTS = """
GRANT SELECT ON ALL TABLES IN SCHEMA public TO council_login;
GRANT INSERT, UPDATE ON approval_requests TO council_login;
GRANT INSERT ON apr_approvals TO council_login;
GRANT USAGE ON approval_requests_id_seq, apr_approvals_id_seq TO council_login;
"""


def test_the_council_works_as_a_role_that_owns_nothing(db, admin, council, client_for):
    db.login("council_login", "IN ROLE governance_console")
    db.execute(GRANTS)
    db.activate("council_login")
    motion = lower(admin)
    assert "Your vote" in client_for(council[0]).get(page_of(motion)).text
    assert vote(motion, *council) == "applied"
    make_overdue(end(admin, "reviewer"))
    assert services.expire_due(actor=OPERATOR) == 1
    other_tools.scan()
