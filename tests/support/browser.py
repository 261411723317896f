"""Fixtures for tests in a real Chromium."""

import os
import threading

import pytest
from django.core.servers.basehttp import ThreadedWSGIServer
from django.core.wsgi import get_wsgi_application
from django.test.testcases import QuietWSGIRequestHandler

from tests.support import needs
from tests.support.factories import PASSWORD

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# Drawing the address bar's pop-ups takes nearly half the time of opening a window. Chromium reads only the last
# --disable-features, so this one repeats Playwright's.
DISABLED_FEATURES = (
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "AimEnabled,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,"
    "HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,"
    "OptimizationHints,PaintHolding,PreconnectToSearch,SuppressFullscreenFromUnfocusedView,"
    "ThirdPartyStoragePartitioning"
)


@pytest.fixture(scope="session")
def browser():
    chromium = needs.program("chromium")
    from playwright.sync_api import sync_playwright

    # Playwright runs an event loop in this thread, which Django would take for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=[*QUIET, DISABLED_FEATURES])
        yield launched
        launched.close()


class PerRequestConnection(QuietWSGIRequestHandler):
    """One request per thread, so that no thread outlives its test's database."""

    protocol_version = "HTTP/1.0"


@pytest.fixture
def site(db):
    """The address of a live server on the test's database."""
    server = ThreadedWSGIServer(("127.0.0.1", 0), PerRequestConnection)
    server.set_app(get_wsgi_application())
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()
    server.server_close()


@pytest.fixture
def visit(browser, site):
    """`visit(user, "/admin/review/")` signs in through the form, in a window of its own, and gives the page."""
    contexts, errors = [], []

    def open_page(user, path="/admin/", **options):
        context = browser.new_context(**{"base_url": site, "viewport": {"width": 1280, "height": 720}} | options)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("response", lambda reply: reply.status >= 500 and errors.append(f"{reply.status} {reply.url}"))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        page.goto(path)
        if user:
            page.get_by_label("Username").fill(user.username)
            page.get_by_label("Password", exact=True).fill(PASSWORD)
            with page.expect_navigation():
                page.get_by_label("Password", exact=True).press("Enter")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors
