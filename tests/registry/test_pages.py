import pytest
from django.urls import reverse

from governance.core import sql
from governance.council.models import Motion
from governance.registry import columns
from governance.registry.forms import AxisForm
from governance.registry.models import Axis, CoverageRule
from tests.registry.support import axis, draft, edit, edit_url, filled, label
from tests.support import factories
from tests.support.factories import AXIS
from tests.support.marks import both_hosts

ADD = "/admin/axis/add/"
LIST = "/admin/axes/"


@pytest.fixture
def client(admin, client_for):
    return client_for(admin)


def test_the_form_has_every_column_but_those_that_the_console_sets(db):
    set_by_console = {"lifecycle_status", "status", "approval_ref", "created_by", "created_at"}
    shown = {field.name for group in AxisForm().groups() for field in group["fields"] if field.help_text}
    assert shown == {field.name for field in Axis._meta.fields} - set_by_console | {"new_facet"}


@both_hosts
def test_every_axis_has_a_page_and_an_untouched_form_changes_nothing(client):
    history = Axis.history.count()
    for code in ("AX-TOPIC", "AX-FAC-01", *Axis.objects.filter(pk="AX-PROCESS").values_list("pk", flat=True)):
        assert code in client.get(LIST).text
        assert client.get(f"{LIST}{code}/").status_code == 200
        assert client.post(edit_url(code), filled(client.get(edit_url(code)))).status_code == 302
    assert (Axis.history.count(), Motion.objects.count()) == (history, 0)


def test_prose_in_soft_references_does_not_block_an_unrelated_edit(client):
    prose = dict.fromkeys(
        ("owner_scope_ref", "coverage_rule_ref", "vocabulary_source", "projection_view", "child_grouping_policy_ref"),
        " to be decided (see the minutes)",
    )
    prose |= {
        "child_rule": "steps,\nthen tasks ",
        "notes": "a\nb\n",
        "node_filter": "open ones",
        "derived_from": {"a": 1},
    }
    factories.set_axis(**prose, root_rule=None)
    assert "open ones" in client.get(f"{LIST}{AXIS}/").text
    client.post(edit_url(), filled(client.get(edit_url()), axis_name="Topics", domain="law", reason="Tidying."))
    assert Axis.objects.filter(pk=AXIS, axis_name="Topics").values(*prose).get() == prose
    assert Motion.objects.get().request.proposed_action["values"] == {"domain": "law"}


def test_a_stale_form_keeps_the_typed_text_and_does_not_undo_the_newer_edit(admin, client):
    draft(admin)
    url = edit_url("AX-NEW")
    typed = filled(client.get(url), notes="Typed with care.")
    edit(admin, "AX-NEW", domain="law", notes="Theirs.", derived_from=[AXIS])
    refused = client.post(url, typed)
    assert "has changed since you opened" in refused.text
    assert "Theirs." in refused.text
    assert axis("AX-NEW").notes == "Theirs."
    client.post(url, filled(refused))
    row = axis("AX-NEW")
    assert (row.notes, row.domain, row.derived_from) == ("Typed with care.", "law", [AXIS])


@pytest.mark.parametrize("url", ["/admin/axis/edit/AX-TOPIC/", "/admin/coverage-rule/edit/default/"])
def test_a_missing_or_damaged_token_is_refused(client, url):
    typed = filled(client.get(url), axis_name="Typed", name="Typed", reason="Clearer.")
    del typed["version"]
    for token in ({}, {"version": ""}, {"version": "²"}, {"version": "9" * 30}):
        refused = client.post(url, typed | token)
        assert "nothing was saved" in refused.text
        assert 'value="Typed"' in refused.text
    assert (axis().axis_name, Motion.objects.count()) == ("Chủ đề", 0)


def test_bad_input_is_a_field_error(client):
    typed = filled(client.get(ADD), axis_code="AX-NEW", axis_name="New")
    for name, value in [
        *(
            ("node_filter", text)
            for text in ("{", "[" * 3000, '{"a": NaN}', '{"a": "\\ud800"}', '{"a": "\\u0000"}', "1")
        ),
        ("derived_from", "AX-NONE"),
        ("max_labels_per_entity", "9" * 30),
        ("required_reviewers", "0"),
        ("axis_code", "<b>"),
        ("axis_name", "x" * 5000),
        ("owner_scope_ref", "nobody"),
    ]:
        refused = client.post(ADD, typed | {name: value})
        assert list(refused.context["form"].errors) == [name]
        assert filled(refused)[name] == value or name == "owner_scope_ref"
    assert Axis.objects.count() == 3


def test_the_form_lists_the_entities_over_a_narrower_limit(client):
    label(7, "T-SEC", "T-LAW")
    refused = client.post(edit_url(), filled(client.get(edit_url()), cardinality="single", reason="One each."))
    assert "Nightly backup report 7" in refused.text


def test_a_posted_form_gives_a_preview_the_unsaved_axis(client):
    form = AxisForm.posted(filled(client.get(edit_url()), node_source="workflows"))
    assert form.is_valid()
    assert (form.draft().pk, form.draft().node_source, axis().node_source) == (AXIS, "workflows", "taxonomy")


def test_the_form_works_without_the_optional_host_tables(client):
    sql.execute("DROP TABLE public.governance_registry, public.rp_grouping_policy")
    client.post(ADD, filled(client.get(ADD), axis_code="AX-NEW", axis_name="New", owner_scope_ref="the archive team"))
    assert axis("AX-NEW").owner_scope_ref == "the archive team"


def test_a_step_says_what_blocks_it_and_refuses_a_stale_page(admin, client):
    draft(admin, owner_scope_ref="")
    url = reverse("admin:registry_axis_step", args=["activate", "AX-NEW"])
    opened = client.get(url)
    assert "needs an owner" in opened.text
    edit(admin, "AX-NEW", owner_scope_ref="GOV-COUNCIL")
    refused = client.post(url, filled(opened, reason="Ready."))
    assert not Motion.objects.exists()
    assert f"Activate axis {axis('AX-NEW')} (AX-NEW)" in client.post(url, filled(refused), follow=True).text


def test_a_rule_is_added_and_edited_in_the_browser(client):
    url = reverse("admin:registry_coveragerule_add")
    typed = filled(client.get(url), code="strict", name="Strict")
    assert client.post(url, typed | {"confidence_threshold": "1.5"}).context["form"].errors
    assert "Strict" in client.post(url, typed, follow=True).text
    url = reverse("admin:registry_coveragerule_edit", args=["strict"])
    client.post(url, filled(client.get(url), confidence_threshold="0.85", allow_override=""))
    assert CoverageRule.objects.values_list(*columns.RULE_COLUMNS[2:4]).get(confidence_threshold="0.85") == (False, 30)


def test_an_auditor_reads_the_registry_and_changes_nothing(auditor, client_for):
    client = client_for(auditor)
    steps = [f"/admin/axis/step/{step}/{AXIS}/" for step in ("register", "activate", "deprecate", "retire")]
    for url in (LIST, f"{LIST}{AXIS}/", "/admin/coverage-rules/", "/admin/coverage-rules/default/", *steps):
        assert client.get(url).status_code == 200
    for url in (ADD, edit_url(), "/admin/coverage-rule/add/", "/admin/coverage-rule/edit/default/", *steps):
        assert client.post(url, {"reason": "x"}).status_code == 403


def test_the_list_filters_and_pages_with_a_fixed_number_of_queries(
    client, django_assert_num_queries, django_assert_max_num_queries
):
    assert [row.pk for row in client.get(LIST, {"q": "chu de"}).context["page"].rows] == [AXIS]
    with django_assert_max_num_queries(20) as few:
        client.get(LIST)
    sql.execute(
        "INSERT INTO public.axis_registry (axis_code) SELECT 'x/' || n FROM generate_series(1, 60) n UNION SELECT ''"
    )
    with django_assert_num_queries(len(few) + 1):
        page = client.get(LIST).context["page"]
    assert (page.rows[0].pk, len(client.get(LIST + page.next).context["page"].rows)) == (AXIS, 14)


def test_an_admin_starts_a_reviewed_axis_in_chromium(admin, visit):
    page = visit(admin, LIST)
    page.get_by_role("link", name="Add an axis").click()
    page.get_by_label("Code", exact=True).fill("AX-AUDIENCE")
    page.get_by_label("Name", exact=True).fill("Đối tượng")
    page.get_by_label("Or a new facet").fill("FAC-AUDIENCE")
    page.get_by_label("Owner").select_option("GOV-COUNCIL")
    page.get_by_label("Coverage rule").select_option("default")
    page.get_by_role("button", name="Save draft").click()
    page.get_by_role("link", name="Activate…").click()
    page.get_by_label("Reason").fill("Readers ask for it.")
    page.get_by_role("button", name="Ask the council").click()
    page.get_by_text("Activate axis Đối tượng (AX-AUDIENCE)").wait_for()
    assert (axis("AX-AUDIENCE").facet_code, Motion.objects.get().kind) == ("FAC-AUDIENCE", "register_axis")
