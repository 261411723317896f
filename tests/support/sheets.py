"""Drives a sheet in a browser."""


def rows_on(page):
    return page.eval_on_selector_all(".sheet-row", "rows => rows.map(row => row.dataset.id)")


def marks_on(page):
    return page.eval_on_selector_all(".sheet-row", "rows => rows.map(row => row.dataset.mark)")


def turn(page, key):
    """Presses a key that asks for another sheet, and waits for the answer."""
    with page.expect_request(lambda request: request.resource_type == "fetch"):
        page.keyboard.press(key)
    page.wait_for_selector("main:not([aria-busy=true])", state="attached", timeout=60_000)
