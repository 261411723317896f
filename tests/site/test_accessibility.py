from importlib import resources

import pytest
from django.conf import settings
from django.contrib.auth.models import User
from playwright.sync_api import expect

from governance.core import sql
from tests.site.routes import routes

pytestmark = pytest.mark.host("demo")

SCREENS = {
    "reviewer": """index my_work review review_sheet review_sheets review_assignment_changelist review_batch
        quarantine sample requests request import
        topics topic topic_queue explore explore_at entity audit audit_event history label_origin findings
        coverage quality""",
    "admin": "registry_axis_changelist registry_axis_change registry_axis_edit policies auth_user_change api_token_add",
    None: "login",
}
SERIOUS = """options => axe.run({...options, resultTypes: ["violations"]}).then(({violations}) => violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .map(({id, nodes}) => `${id}: ${nodes[0].html}`))"""

# The codes, and the short words, that lie on more than one line.
BROKEN = r"""() => {
    const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT), found = [];
    while (walker.nextNode()) {
        if (!walker.currentNode.parentElement.checkVisibility()) continue;
        for (const word of walker.currentNode.data.matchAll(/\b[A-Z]+(-[A-Z0-9]+)+|(?<!\S)\p{L}{2,9}(?!\S)/gu)) {
            const range = new Range();
            range.setStart(walker.currentNode, word.index);
            range.setEnd(walker.currentNode, word.index + word[0].length);
            const lines = new Set([...range.getClientRects()].map(({top}) => Math.round(top)));
            if (lines.size > 1) found.push(word[0]);
        }
    }
    return found;
}"""


def test_axe_finds_no_serious_violation_on_the_main_screens_light_or_dark(db, visit):
    axe = resources.files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")
    paths, found = routes(), {}
    for role, names in SCREENS.items():
        page = visit(User.objects.filter(username=role).first())
        for name in names.split():
            assert page.goto(paths[name]).ok, name
            page.evaluate(axe)
            # The schemes differ only in their colours.
            for scheme, options in (("light", {}), ("dark", {"runOnly": ["color-contrast", "link-in-text-block"]})):
                page.emulate_media(color_scheme=scheme)
                found[name, scheme] = page.evaluate(SERIOUS, options)
    assert {name: faults for name, faults in found.items() if faults} == {}


def test_on_a_phone_no_main_screen_scrolls_sideways_or_breaks_a_code_or_a_word(db, visit):
    paths = routes()
    page = visit(User.objects.get(username="reviewer"), viewport={"width": 390, "height": 800})
    # The Vietnamese words are the longer ones. The next test is in English.
    page.context.add_cookies([{"name": settings.LANGUAGE_COOKIE_NAME, "value": "vi", "url": page.url}])

    def faults(name):
        page.goto(paths[name])
        expect(page.locator("html")).to_have_attribute("lang", "vi")
        return page.evaluate(BROKEN) + ["too wide"] * (page.evaluate("document.documentElement.scrollWidth") > 390)

    assert {name: found for name in SCREENS["reviewer"].split() if (found := faults(name))} == {}


def test_a_long_word_widens_no_page_and_a_phone_gets_a_menu_and_stacked_tables(db, visit):
    paths = routes()
    sql.execute(
        "UPDATE information_unit SET identity_profile = jsonb_build_object('title', 'report' || repeat('x', 150))"
    )
    sql.execute("UPDATE taxonomy SET name_en = name_en || repeat('y', 90)")
    names = "my_work review review_sheet review_sheets review_batch sample topics topic entity audit"
    page = visit(User.objects.get(username="reviewer"), viewport={"width": 390, "height": 800})
    widths = {}
    for path in ("/admin/search/?q=report", *(paths[name] for name in names.split()), "/admin/review/assignments/"):
        page.goto(path)
        widths[path] = page.evaluate("document.documentElement.scrollWidth")
    assert {path: width for path, width in widths.items() if width > 390} == {}

    assert page.locator(".table-card").evaluate("card => card.scrollWidth <= card.clientWidth")
    menu = page.get_by_role("navigation", name="Main")
    expect(menu).to_be_hidden()
    page.get_by_role("button", name="Menu").click()
    expect(menu.get_by_role("link", name="People and agents")).to_be_in_viewport()
