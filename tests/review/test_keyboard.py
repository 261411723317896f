import pytest
from playwright.sync_api import expect

from governance.host.models import Request
from governance.review.models import Assignment
from tests.support.desk import on_screen, press
from tests.support.factories import candidate

URL = "/admin/review/"


@pytest.fixture
def rows(db):
    return [candidate(number, confidence=1 - number / 100) for number in range(1, 7)]


def states(rows):
    return [Assignment.objects.get(pk=row.pk).state for row in rows]


def test_every_key_does_its_job(reviewer, rows, visit):
    page = visit(reviewer, URL)
    press(page, "a")
    press(page, "u")
    press(page, "a")
    press(page, "r", "2", "Enter")
    press(page, "s")
    press(page, "1")
    page.keyboard.press("e")
    page.keyboard.type("bao mat")
    expect(page.locator("button.match.is-chosen")).to_contain_text("Security")
    press(page, "Enter")
    page.keyboard.press("?")
    expect(page.get_by_role("dialog")).to_contain_text("Undo your last act")
    page.keyboard.press("a")

    assert states(rows) == ["approved", "rejected", "candidate", "rejected", "rejected", "candidate"]
    assert rows[1].history.first().history_change_reason == "The topic is too broad"
    assert Assignment.objects.get(node="T-SEC").entity_code == rows[4].entity_code


def test_typing_a_reason_fires_no_shortcut(reviewer, rows, visit):
    page = visit(reviewer, URL)
    page.keyboard.press("r")
    page.keyboard.type("3 areas are unsure? a/s")
    assert not Request.objects.exists()
    press(page, "Enter")
    assert rows[0].history.first().history_change_reason == "3 areas are unsure? a/s"


def test_an_override_asks_for_its_reason_first(reviewer, visit):
    row = candidate(confidence=0.4)
    page = visit(reviewer, URL)
    page.keyboard.press("a")
    page.keyboard.type("I read it")
    press(page, "Enter")
    assert states([row]) == ["approved"]
    expect(page.locator("#queue-empty")).to_contain_text("The queue is empty")


def test_a_held_key_decides_one_candidate(reviewer, rows, visit):
    page = visit(reviewer, URL)
    page.keyboard.down("a")
    expect(page.locator("#candidate")).to_have_attribute("data-id", str(rows[1].pk))
    for _ in range(5):
        page.keyboard.down("a")
    page.keyboard.up("a")
    press(page, "s")
    assert states(rows).count("approved") == 1


def intercept_decisions(page, handle):
    page.route("**/admin/review/", lambda route: handle(route) if route.request.method == "POST" else route.continue_())
    page.reload()  # A page that is already open may send its next request before the route takes effect.


def test_keys_pressed_during_a_slow_reply_are_dropped(reviewer, rows, visit):
    page = visit(reviewer, URL)
    held = []
    intercept_decisions(page, lambda route: held.append(route))
    with page.expect_request(lambda request: request.method == "POST"):
        for key in "aa1s":
            page.keyboard.press(key)
    page.wait_for_timeout(200)
    (only,) = held
    only.continue_()
    expect(page.locator("#candidate")).to_have_attribute("data-id", str(rows[1].pk))
    assert states(rows[:2]) == ["approved", "candidate"]


def test_after_back_a_decision_lands_on_the_row_on_screen(reviewer, rows, visit):
    page = visit(reviewer, URL)
    press(page, "a")
    page.get_by_role("link", name="List view").click()
    page.go_back()
    showing = on_screen(page)
    press(page, "1")
    assert str(Assignment.objects.get(status="retracted").pk) == showing == str(rows[1].pk)


def test_a_lost_connection_says_so_and_keeps_the_card(reviewer, rows, visit):
    page = visit(reviewer, URL)
    intercept_decisions(page, lambda route: route.abort())
    page.keyboard.press("a")
    expect(page.get_by_role("alert")).to_contain_text("No answer came from the server")
    assert on_screen(page) == str(rows[0].pk)


def test_the_screen_works_without_javascript(reviewer, rows, visit):
    page = visit(reviewer, URL, java_script_enabled=False)
    page.get_by_role("button", name="Approve").click()
    page.get_by_role("button", name="Not enough evidence").click()
    expect(page.locator("#candidate")).to_have_attribute("data-id", str(rows[2].pk))
    assert states(rows[:3]) == ["approved", "rejected", "candidate"]


def test_one_long_word_does_not_push_a_lists_columns_off_the_screen(reviewer, visit):
    candidate(created_by="agent:" + "w" * 240)
    page = visit(reviewer, "/admin/review/assignments/")
    expect(page.get_by_role("columnheader", name="Proposed")).to_be_in_viewport()
