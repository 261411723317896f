"""No slip of the hand becomes a decision, and any that does can be taken back. In a real browser."""

import pytest
from playwright.sync_api import expect

from governance.host.models import Label, Node, Request
from governance.review.models import Assignment
from governance.review.services import approve, reject, retract
from tests.support import host_edits
from tests.support.desk import on_screen, press
from tests.support.factories import candidate, ids, set_axis, unit

URL = "/admin/review/"


@pytest.fixture
def rows(db):
    return [candidate(number, confidence=1 - number / 100) for number in range(1, 7)]


def states(rows):
    return [Assignment.objects.get(pk=row.pk).state for row in rows]


def test_u_takes_back_the_slip_and_then_the_act_before_it(reviewer, rows, visit):
    page = visit(reviewer, URL)
    press(page, "a")
    press(page, "1")
    expect(page.locator("#receipt")).to_contain_text("Rejected “Backups” for Nightly backup report 2")

    press(page, "u")

    assert (on_screen(page), states(rows[:2])) == (str(rows[1].pk), ["approved", "candidate"])
    expect(page.locator("#confidence")).to_have_text("0.98")
    expect(page.locator("#receipt")).to_contain_text("Approved “Backups” for Nightly backup report 1")
    press(page, "u")
    assert on_screen(page) == str(rows[0].pk)
    press(page, "u")
    expect(page.locator("#desk > .is-error")).to_contain_text("Nothing is left to undo")
    press(page, "2")
    assert states(rows[:2]) == ["rejected", "candidate"]


def test_undo_works_without_javascript(reviewer, rows, visit):
    page = visit(reviewer, URL, java_script_enabled=False)
    page.get_by_role("button", name="Skip").click()
    page.get_by_role("button", name="Approve").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#candidate")).to_have_attribute("data-id", str(rows[1].pk))
    assert set(states(rows)) == {"candidate"}


def test_rows_are_reopened_singly_ticked_and_by_request(reviewer, second_reviewer, rows, visit):
    reject(actor=second_reviewer, ids=ids(*rows[:2]), reason="No")
    approval = approve(actor=second_reviewer, ids=ids(*rows[2:4])).request_codes[0]
    retraction = retract(actor=second_reviewer, ids=ids(*rows[2:4]), reason="No").request_codes[0]
    standing = approve(actor=second_reviewer, ids=ids(*rows[4:])).request_codes[0]

    page = visit(reviewer, f"/admin/review/assignments/{rows[0].pk}/")
    page.keyboard.press("o")
    page.keyboard.type("Look again")
    page.keyboard.press("Enter")
    expect(page.locator("#candidate")).to_contain_text("Returned to the queue by reviewer: Look again")

    page.goto("/admin/review/assignments/?status=retracted")
    page.locator(f'input[value="{rows[1].pk}"]').check()
    page.get_by_role("button", name="Reopen…").click()
    page.get_by_label("Reason").fill("Look again")
    page.get_by_role("button", name="Reopen 1").click()
    expect(page.locator("#receipt")).to_contain_text("Reopened")

    page.goto(f"/admin/requests/{approval}/")
    expect(page.locator("#sequel")).to_contain_text("Retracted by second_reviewer")
    page.locator("#sequel").get_by_role("link", name=retraction).click()
    page.get_by_role("button", name="Reopen its rows…").click()
    page.get_by_label("Reason").fill("Look again")
    page.get_by_role("button", name="Reopen 2").click()
    expect(page.locator("#receipt")).to_contain_text("and 1 more")

    page.goto(f"/admin/requests/{standing}/")
    page.locator("#undo-reason").fill("Not read")
    page.get_by_role("button", name="Undo this request").click()
    expect(page.locator("#sequel")).to_contain_text("Undone by reviewer")
    assert set(states(rows)) == {"candidate"}

    page.goto("/admin/review/assignments/")
    with page.expect_navigation():
        page.keyboard.press("u")
    assert states(rows[2:4]) == ["retracted", "retracted"]


def test_a_text_rewritten_under_an_open_card_is_shown_and_not_decided(reviewer, rows, visit):
    page = visit(reviewer, URL)
    host_edits.rewrite(1, "Quite another text")
    press(page, "a")
    expect(page.locator("#text-change ins")).to_contain_text("Quite another text")
    assert (on_screen(page), Request.objects.count()) == (str(rows[0].pk), 0)


def test_an_override_has_a_mode_and_reasons_of_its_own(reviewer, visit):
    row = candidate(confidence=0.4)
    page = visit(reviewer, URL)
    for key in ("a", "1", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("group", name="Override")).to_be_visible()
    expect(page.locator("#needs-words")).to_be_visible()
    page.keyboard.press("Escape")
    page.keyboard.type("rWrong")
    for key in ("Escape", "a"):
        page.keyboard.press(key)
    expect(page.get_by_role("group", name="Override")).to_be_visible()
    assert not Request.objects.exists()

    page.locator("#reason").fill("")
    press(page, "8", "Enter")

    assert states([row]) == ["approved"]
    assert row.history.first().history_change_reason == "The text says it in other words"


def test_a_double_click_on_reject_decides_nothing(reviewer, rows, visit):
    page = visit(reviewer, URL)
    button = page.get_by_role("button", name="Reject")
    before = button.bounding_box()
    button.dblclick()
    page.keyboard.press("Escape")
    for _tap in range(2):
        page.mouse.click(before["x"] + 10, before["y"] + 10)
    expect(page.get_by_role("group", name="Why reject it?")).to_be_visible()
    press(page, "Escape", "s")
    assert not Request.objects.exists()


def test_a_typed_name_never_becomes_one_with_other_accents(reviewer, rows, visit, client_for):
    facet = Node.objects.get(code="T-SEC").facet_id
    for code, name in (("T-1", "Bàn"), ("T-2", "Bán")):
        Node.objects.create(code=code, name=name, facet_id=facet, status="active")
    page = visit(reviewer, URL)
    page.keyboard.press("e")
    page.keyboard.insert_text("Bán")
    expect(page.locator("button.match.is-chosen")).to_contain_text("Bán")
    press(page, "Enter")
    for typed in ("Ban", "Bản"):
        page.keyboard.press("e")
        page.locator("#topic-text").fill(typed)
        press(page, "Enter")
        expect(page.locator("button.match")).to_have_count(2)
        page.keyboard.press("Escape")
    assert list(Assignment.objects.exclude(node="T-BACKUP").values_list("node", flat=True)) == ["T-2"]


def test_the_keys_work_through_a_vietnamese_input_method(reviewer, rows, visit):
    page = visit(reviewer, URL)

    def send(*events):
        with page.expect_response(lambda reply: reply.request.method == "POST"):
            page.evaluate(
                """events => events.forEach(event => document.activeElement.dispatchEvent(
                       new KeyboardEvent("keydown", {...event, bubbles: true, cancelable: true})))""",
                list(events),
            )
        expect(page.locator("#desk")).not_to_have_attribute("aria-busy", "true")

    backspace = {"key": "Backspace"}
    send({"key": "Process", "code": "KeyA", "keyCode": 229, "isComposing": True})
    send({"key": "ă", "code": "Digit1"})
    press(page, "Escape", "a")
    # UniKey turns a, s into "á", and a further s into "as". Neither is an approval.
    send(backspace, {"key": "á"})
    send(backspace, {"key": "a"}, {"key": "s"})
    assert (states(rows[:5]), on_screen(page)) == (
        ["approved", "rejected", "approved", *["candidate"] * 2],
        str(rows[5].pk),
    )


def test_replace_removes_only_the_value_that_was_shown(reviewer, second_reviewer, visit):
    set_axis(cardinality="single")
    approve(actor=second_reviewer, ids=[candidate(1, "T-SEC").pk])
    candidate(1, "T-LAW")
    page = visit(reviewer, URL)
    approve(actor=second_reviewer, ids=[candidate(1, "T-OPS").pk], replace=True)
    press(page, "a", "a")
    expect(page.locator("#effect")).to_contain_text("Operations")
    assert Label.objects.get(entity_code=unit(1)).label_code == "T-OPS"


def test_changing_to_an_approved_topic_says_that_it_is_a_label(reviewer, second_reviewer, visit):
    approve(actor=second_reviewer, ids=[candidate(1, "T-SEC").pk])
    candidate(1)
    page = visit(reviewer, URL)
    page.keyboard.type("eSecurity")
    press(page, "Enter")
    expect(page.locator("#said")).to_contain_text("already has the other topic as a label")
