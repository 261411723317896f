"""Draws the manual's pictures from the demo. `make screenshots` runs this file, and `make test` does not."""

import pytest
from django.contrib.auth.models import User

from governance.review.models import Assignment, Sample
from governance.review.services import notes
from tests.site.routes import first
from tests.support.needs import ROOT
from tests.support.sheets import turn

IMAGES = ROOT / "docs" / "images"


def addresses():
    """By the picture's name: who is signed in, and the page below /admin/."""
    request = first("council.Motion", "request__code", outcome="open")
    entity = first("review.Assignment", "entity_code", zone="approved", status="active", entity_kind="information_unit")
    return {
        "overview": ("reviewer", ""),
        "review": ("reviewer", "review/"),
        "list": ("reviewer", "review/assignments/?zone=approved&status=active"),
        "my-work": ("reviewer", "my-work/"),
        "sample": ("reviewer", f"samples/{Sample.objects.earliest('pk').pk}/"),
        "request": ("president", f"requests/{request}/"),
        "topics": ("reviewer", "topics/"),
        "entity": ("auditor", f"entities/{entity}/"),
        "axis": ("admin", "axes/AX-TOPIC/"),
        "explorer": ("auditor", "explore/AX-TOPIC/"),
        "import": ("admin", "import/"),
        "start-axis": ("admin", "axis/start/"),
        "coverage": ("reviewer", "coverage/"),
        "audit": ("auditor", "audit/?action=assignment.approve"),
        "findings": ("reviewer", "findings/"),
        "quality": ("auditor", "quality/"),
    }


@pytest.mark.host("demo")
def test_draw_the_pictures(db, visit):
    windows = {name: visit(User.objects.get(username=name)) for name in ("reviewer", "president", "admin", "auditor")}
    asked = Assignment.objects.filter(zone="candidate", status="active").earliest("queue_rank", "entity_code")
    president = User.objects.get(username="president")
    notes.on_assignment(actor=president, id=asked.pk, text="Is one mention enough for this topic?", ask="reviewer")
    for name, (person, address) in addresses().items():
        assert windows[person].goto(f"/admin/{address}").ok, name
        windows[person].screenshot(path=IMAGES / f"{name}.png")

    page = windows["reviewer"]
    page.goto("/admin/review/sheet/?topic=TOP-INCIDENT")
    page.keyboard.type("aaa")
    turn(page, "Enter")
    page.goto("/admin/review/sheet/?topic=TOP-BACKUP")
    page.keyboard.type("aaaa")
    page.screenshot(path=IMAGES / "sheet.png")
