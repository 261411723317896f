import json

import pytest

from tests.support import factories as f
from tests.support import needs


@pytest.mark.host("documented")
def test_shots(reviewer, visit):
    rows=[json.loads(l) for l in needs.shared("archaeology/candidates.jsonl").open()]
    print(f.submit(*[f.gate.Proposal(line=1,**r) for r in rows]))
    p=visit(reviewer,"/admin/review/?axis=AX-TOPIC&confidence_min=0.7")
    def shot(n): p.wait_for_timeout(700); p.screenshot(path=f"/tmp/axis/shots/{n}.png")
    p.keyboard.press("a"); shot("r1")
    p.keyboard.press("r"); p.keyboard.press("2"); shot("r2"); p.keyboard.press("Enter"); p.wait_for_timeout(700)
    p.keyboard.press("e"); p.keyboard.type("arch"); shot("r3")
    p.goto("/admin/review/assignments/?zone=candidate&status=active&confidence_min=0.6"); shot("l1")
    p.get_by_label("All that match").check(); p.get_by_role("button",name="Approve…").click(); shot("b1")
    p.goto("/admin/review/quarantine/"); p.get_by_text("+ Filter").click(); shot("q1")
