"""Drives a sheet in a browser."""

from playwright.sync_api import expect


def rows_on(page):
    return page.eval_on_selector_all(".sheet-row", "rows => rows.map(row => row.dataset.id)")


def marks_on(page):
    return page.eval_on_selector_all(".sheet-row", "rows => rows.map(row => row.dataset.mark)")


def turn(page, key):
    """Presses a key that asks for another sheet, and waits for the answer."""
    with page.expect_request(lambda request: request.resource_type == "fetch"):
        page.keyboard.press(key)
    expect(page.locator("main")).not_to_have_attribute("aria-busy", "true", timeout=60_000)
