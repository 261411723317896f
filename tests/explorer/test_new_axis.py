"""A registry row alone makes an axis appear."""

import pytest
from playwright.sync_api import expect

from governance.core import sql
from tests.explorer.support import nodes, register_examples
from tests.support.marks import both_hosts

INSERT = """
    INSERT INTO axis_registry
        (axis_code, node_source, node_filter, child_rule, substrate_resolver, route_prefix, governance_class)
    VALUES ('AX-EXAMPLE', 'taxonomy', '{"facet_code": "FAC-01"}', 'children by parent', 'fn_example_node_substrate',
            '/registries-pivot/node/AX-EXAMPLE', 'CANDIDATE')
"""


@pytest.mark.parametrize("db", ["sample", "documented", "strict"], indirect=True)
def test_one_insert_by_an_agent_makes_a_candidate_axis_appear_with_no_restart(db, auditor, visit):
    page = visit(auditor, "/admin/explore/")
    row = page.get_by_role("row").filter(has_text="AX-EXAMPLE")
    expect(page.get_by_role("link", name="Chuyên môn")).to_be_visible()
    expect(row).to_have_count(0)

    with db.connect() as agent:
        agent.execute("SET ROLE governance_agent")
        agent.execute(INSERT)

    found = nodes("AX-EXAMPLE")
    assert found.keys() == nodes("AX-FAC-01").keys()
    for code, node in found.items():
        assert node["governance_class"] == "CANDIDATE"
        assert node["next_route"] == f"/registries-pivot/node/AX-EXAMPLE/{code}"

    page.reload()
    expect(row.locator(".badge.is-candidate")).to_have_text("CANDIDATE")
    row.get_by_role("link", name="AX-EXAMPLE").click()
    expect(page.locator("h1 .badge")).to_have_text("CANDIDATE")
    page.get_by_role("link", name="Data", exact=True).click()
    expect(page.get_by_role("navigation", name="Paths to this topic")).to_contain_text("AX-EXAMPLE CANDIDATE › Data")

    page.goto("/admin/explore/")
    page.get_by_role("link", name="Official only").click()
    expect(page.get_by_role("link", name="Chuyên môn")).to_be_visible()
    expect(row).to_have_count(0)


@both_hosts
def test_every_node_of_the_example_axes_opens_at_its_route(db, auditor, client_for):
    register_examples()
    client = client_for(auditor)
    for code in ("AX-PROCESS", "AX-TRIGGER", "AX-PXT", "AX-CONTAINMENT"):
        for node in nodes(code).values():
            reply = client.get(node["next_route"])
            assert reply.context["node"].node_code == node["node_code"]
            listed = reply.context["members"].page.rows
            assert len(listed) == node["count_value"]
            assert all(entity.title for entity in listed)


def test_the_form_previews_nodes_saves_nothing_and_keeps_what_was_typed(admin, visit):
    events = sql.value("SELECT count(*) FROM governance.audit_event WHERE action LIKE 'axis.%'")
    page = visit(admin, "/admin/axis/edit/AX-FAC-01/")
    for section in page.locator("form details:not([open]) > summary").element_handles():
        section.click()
    page.locator("[name=axis_name]").fill("Typed <name>")
    page.locator("[name=node_filter]").fill('{"facet_code": "FAC-01", "colour": "red"}')
    page.get_by_role("button", name="Preview topics").click()
    preview = page.get_by_role("region", name="Preview")
    expect(preview).to_contain_text('public.taxonomy has no column "colour"')

    page.locator("[name=node_filter]").fill('{"facet_code": "FAC-02"}')
    page.get_by_role("button", name="Preview topics").click()
    expect(preview).to_contain_text("Rule")
    expect(page.locator("[name=axis_name]")).to_have_value("Typed <name>")
    assert list(nodes("AX-FAC-01")) == ["LBL-DATA"]
    assert sql.value("SELECT count(*) FROM governance.audit_event WHERE action LIKE 'axis.%'") == events
