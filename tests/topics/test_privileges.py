import pytest

from governance.intake.services.fold_in import fold_in
from governance.review.models import Assignment
from governance.review.services import approve
from governance.topics import services
from tests.support.factories import AXIS, OPERATOR, set_axis
from tests.topics.support import draft

GRANTS = """
GRANT SELECT ON ALL TABLES IN SCHEMA public TO topics_login;
GRANT INSERT, UPDATE ON approval_requests, taxonomy, universal_edges TO topics_login;
GRANT INSERT, UPDATE, DELETE ON entity_labels TO topics_login;
GRANT INSERT ON apr_approvals, birth_registry TO topics_login;
GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO topics_login;
"""


@pytest.mark.host("strict", postgres=18)
def test_the_ladder_works_on_postgresql_18_as_a_role_that_owns_nothing(db, council, client_for):
    set_axis(lifecycle_status="active")
    db.login("topics_login", "IN ROLE governance_console")
    db.execute(GRANTS)
    db.activate("topics_login")
    asked = {"actor": OPERATOR, "reason": "Tidier"}

    council.passes(*fold_in(actor=OPERATOR, axis_code=AXIS, prefix="topic:").requests)
    approve(
        actor=council.president, ids=Assignment.objects.filter(node="TOPIC-GOVERNANCE").values_list("pk", flat=True)
    )
    services.link(code="TOPIC-GOVERNANCE", other_code="LBL-001", kind="RELATED", **asked)
    council.passes(services.request_merge(code="TOPIC-GOVERNANCE", into="TOPIC-WORKFLOW", **asked))
    council.passes(services.request_split(code="TOPIC-WORKFLOW", parts=[draft("A"), draft("B")], **asked))

    assert Assignment.objects.filter(status="active", zone="candidate").count() == 6
    assert client_for(council.president).get("/admin/topics/").status_code == 200
