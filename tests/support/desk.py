"""Drives the review screen in a browser."""

from playwright.sync_api import expect


def on_screen(page):
    return page.locator("#candidate").get_attribute("data-id")


def press(page, *keys):
    """Presses keys of which the last sends a decision, and waits for the next card."""
    with page.expect_response(lambda reply: reply.request.method == "POST"):
        for key in keys:
            page.keyboard.press(key)
    expect(page.locator("#desk")).not_to_have_attribute("aria-busy", "true")
