from importlib import resources

import pytest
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
SERIOUS = """axe.run({resultTypes: ["violations"]}).then(({violations}) => violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .map(({id, nodes}) => `${id}: ${nodes[0].html}`))"""


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_violation_on_the_main_screens(db, visit, scheme):
    axe = resources.files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")
    paths, found = routes(), {}
    for role, names in SCREENS.items():
        page = visit(User.objects.filter(username=role).first(), color_scheme=scheme)
        for name in names.split():
            assert page.goto(paths[name]).ok, name
            page.evaluate(axe)
            found[name] = page.evaluate(SERIOUS)
    assert {name: faults for name, faults in found.items() if faults} == {}


def test_no_main_screen_scrolls_sideways_on_a_phone(db, visit):
    paths = routes()
    page = visit(User.objects.get(username="reviewer"), viewport={"width": 390, "height": 800})

    def width(name):
        page.goto(paths[name])
        return page.evaluate("document.documentElement.scrollWidth")

    assert [name for name in SCREENS["reviewer"].split() if width(name) > 390] == []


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
