"""The sheet in a browser: by keyboard, by touch and with no script."""

from playwright.sync_api import expect

from governance.review.models import Assignment
from tests.support.factories import PASSWORD, candidate
from tests.support.sheets import marks_on, rows_on, turn

SHEET = "/admin/review/sheet/?topic=T-BACKUP"


def ranked(*confidences):
    return [candidate(number, confidence=confidence) for number, confidence in enumerate(confidences, 1)]


def states(rows):
    return [Assignment.objects.get(pk=row.pk).state for row in rows]


def test_keys_mark_commit_and_undo_and_no_slip_decides(visit, reviewer):
    rows, other = ranked(0.95, 0.9, 0.8, 0.5), candidate(9, "T-SEC")
    page = visit(reviewer, SHEET)
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_have_text("Mark a row first.")
    page.keyboard.down("a")
    page.keyboard.down("a")
    page.keyboard.up("a")
    page.keyboard.type("2jra")
    assert marks_on(page) == ["approve", "reject", "", "reject"]
    page.keyboard.type("kxos")
    expect(page.locator(".sheet-row").last.get_by_text("Open its card")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("This sheet has marks")
    page.keyboard.press("A")
    expect(page.locator("#tally")).to_have_text("3 yes · 1 no · 0 unmarked")
    turn(page, "Enter")
    assert states(rows) == ["approved", "rejected", "approved", "approved"]
    assert rows_on(page) == [str(other.pk)]
    expect(page.locator("#announcer")).to_contain_text("Backups: 3 yes, 1 no. Is this about Security?")

    turn(page, "u")
    assert (states(rows), rows_on(page)) == (["candidate"] * 4, [str(row.pk) for row in rows])
    page.keyboard.press("R")
    turn(page, "Enter")
    page.keyboard.press("a")
    turn(page, "Enter")
    expect(page.locator("#queue-empty")).to_be_visible()
    turn(page, "u")
    assert (states(rows), rows_on(page)) == (["rejected"] * 4, [str(other.pk)])


def test_marks_outlive_the_session(visit, reviewer):
    rows = ranked(0.95, 0.9)
    page = visit(reviewer, SHEET)
    page.keyboard.type("ar")
    page.context.clear_cookies(name="sessionid")
    turn(page, "Enter")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was recorded, because you are signed out")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in in a new tab").click()
    opened.value.get_by_label("Username").fill(reviewer.username)
    opened.value.get_by_label("Password", exact=True).fill(PASSWORD)
    with opened.value.expect_navigation():
        opened.value.keyboard.press("Enter")
    page.bring_to_front()
    page.locator("#commit").focus()
    turn(page, "Enter")
    assert states(rows) == ["approved", "rejected"]


def test_a_sheet_works_by_touch_and_with_no_script(visit, reviewer):
    rows = ranked(0.95, 0.9, 0.5)
    phone = visit(reviewer, SHEET, viewport={"width": 375, "height": 740}, has_touch=True, is_mobile=True)
    first = phone.get_by_role("group", name="Nightly backup report 1").first
    first.get_by_role("radio", name="No").tap()
    assert marks_on(phone) == ["reject", "", ""]
    assert first.get_by_role("radio", name="No").bounding_box()["width"] >= 44
    assert phone.evaluate("document.documentElement.scrollWidth") <= 375
    phone.get_by_role("button", name="Decide 1").tap()
    expect(phone.locator(".sheet-row")).to_have_count(2)

    page = visit(reviewer, SHEET, java_script_enabled=False)
    page.get_by_role("radio", name="No").first.check()
    page.get_by_role("button", name="Rest are yes").click()
    expect(page.locator("#tally")).to_have_text("1 yes · 1 no · 0 unmarked")
    page.get_by_role("button", name="Decide").click()
    expect(page.locator("#queue-empty")).to_be_visible()
    assert states(rows) == ["rejected", "rejected", "approved"]
