"""The host's optional ownership and issue tables, under the console's least privileges."""

import pytest

from governance.core import sql
from governance.registry import services
from governance.registry.models import Ownership
from tests.assurance.support import found
from tests.assurance.test_issues import BREACH, MEND
from tests.registry.support import draft, edit
from tests.support.commands import run
from tests.topics.support import Council


@pytest.mark.host("strict+extras")
def test_the_plan_lists_the_writes_and_the_grant_script_allows_them(db, admin):
    plan = run("setup", "--plan")
    assert all(
        f"  {table}: " in plan for table in ("governance_object_ownership", "system_issues", "collection_registry")
    )
    council = Council()
    db.execute(run("setup", "--script", "grants"))
    db.activate(db.login("least_console", "IN ROLE governance_console"))

    draft(admin, owner_scope_ref="policy")
    council.passes(services.activate_axis(actor=admin, code="AX-NEW", reason="Wanted").motion)
    council.decide(edit(admin, "AX-NEW", owner_scope_ref="audit").motion.request.code)
    assert Ownership.objects.count() == 2

    council.decide(edit(admin, "AX-FAC-02", issue_path_ref="axis_drift").motion.request.code)
    for statement, params in ((BREACH, [1]), (MEND, None)):
        db.execute(statement, params)
        found()
    assert sql.column("SELECT status FROM system_issues") == ["resolved"]
    assert "AX-PROCESS" in run("compare_contract", "v_rp_universal_node_ui_contract")


def test_the_plan_says_which_of_them_a_host_lacks(db):
    assert "lacks them: governance_object_ownership, system_issues" in run("setup", "--plan")
