import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from governance.core import sql
from governance.core.errors import Refusal
from governance.host import admin as host_lists
from governance.identity.models import Alias, LogicalUnit
from governance.identity.selectors import units
from tests.identity.support import FIRST, OLD, SECOND, THIRD, add_units, alias, upgrade, year
from tests.support.commands import run
from tests.support.marks import both_hosts

UNITS, ALIASES, RESOLVE, ENRICHMENT = (
    f"/admin/addresses/{name}/" for name in ("units", "aliases", "resolve", "enrichment")
)
NEW = {"text": OLD, "target": FIRST, "kind": "rename", "reason": "Renumbered"}


def listed(client, path, **filters):
    return [str(row) for row in client.get(path, filters).context["page"].rows]


@both_hosts
def test_every_page_works_before_and_after_each_upgrade(client_for, admin):
    client = client_for(admin)
    paths = [UNITS, f"{UNITS}{LogicalUnit.objects.first().pk}/", ALIASES, f"{ALIASES}add/", RESOLVE, ENRICHMENT]
    filters = {"address": "D38", "authority": "draft", "problems": "yes", "in_force": "no"}
    for name in ("phase-alpha", "eld", None):
        replies = [client.get(path, filters) for path in paths]
        assert {reply.status_code for reply in replies} == {200}
        upgrade(*filter(None, [name]))
    assert not any("unavailable" in reply.text for reply in replies)


def test_a_page_names_the_upgrade_or_the_table_that_it_lacks(client_for, auditor):
    client = client_for(auditor)
    for path in (UNITS, ALIASES, RESOLVE):
        assert "upgrade_host phase-alpha" in client.get(path).text
    assert "upgrade_host eld" in client.get(ENRICHMENT).text
    sql.execute("DROP TABLE tac_logical_unit")
    assert "no table public.tac_logical_unit" in client.get(UNITS).text


def test_units_that_break_a_rule_are_flagged_and_can_be_listed(addressed, client_for, auditor):
    sql.execute(
        "INSERT INTO tac_logical_unit"
        " (canonical_address, lifecycle_status, authority, canonical_address_format_version)"
        " VALUES ('D2-A-S1', 'active', 'runtime', DEFAULT), ('D2-A-S2', 'active', 'draft', DEFAULT),"
        " ('D2-A-S3', 'other', NULL, DEFAULT), ('D2-A-S4', 'other', 'draft', 'v9'), ('D2.5', 'other', 'draft', DEFAULT)"
    )
    client = client_for(auditor)
    flagged = {str(unit) for unit in units.units() if units.warnings(unit)}
    assert set(listed(client, UNITS, problems="yes")) == flagged
    assert listed(client, UNITS, problems="no") == [FIRST, SECOND, THIRD]
    assert listed(client, UNITS, authority="enacted") == [SECOND, THIRD]
    page = client.get(UNITS).text
    for cause in ("never “runtime”", "should be enacted", "has no authority", "“v9” is unknown", "does not follow"):
        assert page.count(cause) == 1


def test_an_admin_adds_resolves_and_ends_an_alias_in_the_browser(addressed, visit, admin):
    page = visit(admin, UNITS)
    page.get_by_role("link", name=FIRST).click()
    page.get_by_role("link", name="Add an alias").click()
    page.get_by_label("Alias", exact=True).fill("not an address")
    page.get_by_label("Rationale").fill("Cited in <b>old</b> minutes")
    page.get_by_role("button", name="Add the alias").click()
    assert "not an address such as" in page.locator(".errorlist").inner_text()
    page.get_by_label("Alias", exact=True).fill(SECOND)
    page.get_by_role("button", name="Add the alias").click()
    page.locator(".toolbar").get_by_role("link", name="Resolve").click()
    assert page.locator("tbody td:first-child a").all_inner_texts() == [SECOND, FIRST]
    page.get_by_role("link", name="Previous address").click()
    page.get_by_role("link", name="End this alias").click()
    page.get_by_label("Rationale").fill("Minutes corrected")
    page.get_by_role("button", name="End the alias").click()
    assert page.locator("li .prose").all_inner_texts() == ["Minutes corrected", "Cited in <b>old</b> minutes"]


def test_resolving_as_of_a_date_finds_an_ended_alias(addressed, client_for, auditor):
    alias(valid_from=year(2020), valid_until=year(2021))
    client = client_for(auditor)
    assert FIRST not in client.get(RESOLVE, {"address": OLD}).text
    assert FIRST in client.get(RESOLVE, {"address": OLD, "at": "2020-06-01"}).text
    assert listed(client, ALIASES, in_force="no", target=FIRST) == [OLD]
    assert listed(client, ALIASES, in_force="yes") == []


@pytest.mark.parametrize("moment", ["soon", "0001-01-01T00:00+14:00", "9999-12-31T23:59"])
def test_a_bad_time_is_a_field_error(addressed, client_for, admin, moment):
    client = client_for(admin)
    assert "at" in client.get(RESOLVE, {"address": OLD, "at": moment}).context["form"].errors
    assert "valid_from" in client.post(f"{ALIASES}add/", NEW | {"valid_from": moment}).context["form"].errors


def test_only_an_admin_may_post(addressed, client_for, president):
    client, row = client_for(president), alias()
    for path in (f"{ALIASES}add/", reverse("admin:identity_alias_end", args=[row.pk]), ENRICHMENT):
        assert client.post(path, NEW | {"target": SECOND}).status_code == 403
    assert Alias.objects.get().valid_until is None
    assert client.get(f"{ALIASES}nonsense/").status_code == 404


def test_the_enrichment_page_reads_the_last_census_and_never_counts_all_births(client_for, admin):
    upgrade("eld")
    client = client_for(admin)
    assert "Unknown" in client.get(ENRICHMENT).text
    counted = client.post(ENRICHMENT, follow=True).context
    assert (counted["enriched"], counted["pending"]) == (0, sql.value("SELECT count(*) FROM birth_registry"))
    run("enrich")
    sql.execute("INSERT INTO workflows (process_code, title) VALUES ('WF-9', 'New')")
    with CaptureQueriesContext(connection) as queries:
        shown = client.get(ENRICHMENT).context
    assert (shown["enriched"], shown["pending"], shown["born_since"].value) == (counted["pending"], 0, 1)
    assert {row.collection: row.enriched for row in shown["page"].rows}["information_unit"] == 200
    assert all("LIMIT" in query["sql"] for query in queries if '"birth_registry"' in query["sql"])


def test_a_role_that_owns_nothing_uses_aliases_but_cannot_upgrade(db, addressed, client_for, admin):
    sql.execute("""
        CREATE ROLE addresser LOGIN IN ROLE governance_console;
        GRANT SELECT ON ALL TABLES IN SCHEMA public TO addresser""")
    db.activate("addresser")
    client = client_for(admin)
    assert "Aliases are unavailable" in client.get(ALIASES).text
    with db.connect() as owner:
        owner.execute("GRANT USAGE ON SCHEMA cutter_governance TO governance_console")
    assert "In force" in client.post(f"{ALIASES}add/", NEW, follow=True).text
    assert "Ended" in client.post(f"{ALIASES}{Alias.objects.get().pk}/end/", {"reason": "Done"}, follow=True).text
    with pytest.raises(Refusal, match=r"Only postgres, the owner of public\.birth_registry"):
        upgrade("eld")


def test_a_list_that_takes_too_long_says_so(db, client_for, auditor, monkeypatch):
    add_units()
    monkeypatch.setattr(host_lists, "LIST_MILLISECONDS", 100)
    with db.connect(autocommit=False) as other:
        other.execute("LOCK tac_logical_unit")
        assert "has locked tac_logical_unit" in client_for(auditor).get(UNITS).text
    db.execute("ALTER TABLE tac_logical_unit RENAME TO slow")
    db.execute("CREATE VIEW tac_logical_unit AS SELECT slow.* FROM slow, pg_sleep(30)")
    assert "took too long" in client_for(auditor).get(UNITS).text
