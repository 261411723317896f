from importlib import resources

import pytest
from django.contrib.auth.models import User

from tests.site.routes import routes

pytestmark = pytest.mark.host("demo")

SCREENS = {
    "reviewer": """index review review_assignment_changelist review_batch quarantine sample requests request import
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
