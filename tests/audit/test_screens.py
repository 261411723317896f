from governance.review.services import approve
from tests.support.factories import candidates, ids, unit


def test_an_auditor_follows_an_entity_to_its_decision_and_checks_the_ledger(reviewer, auditor, visit):
    approve(actor=reviewer, ids=ids(*candidates(3)), reason="All about backups")
    page = visit(auditor, "/admin/audit/")

    page.get_by_text("+ Filter").click()
    page.get_by_label("Entity", exact=True).fill(unit(2))
    page.get_by_role("button", name="Apply").click()
    page.wait_for_url("**/?entity=*")
    page.get_by_role("link", name="Approved").click()
    page.get_by_role("link", name="History", exact=True).click()
    page.wait_for_url("**/history/**")
    assert page.locator(".subject").inner_text() == "Nightly backup report 2 → Backups"
    assert page.locator(".reason").inner_text() == "All about backups"

    page.goto("/admin/audit/ledger/")
    page.get_by_role("button", name="Check the ledger").click()
    assert page.locator(".note.is-success").inner_text() == "The ledger was intact."
