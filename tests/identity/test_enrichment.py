import json

import pytest
from django.core.management import CommandError

from governance.audit.models import Event
from governance.core import sql
from governance.core.errors import NotAllowed, Stale
from governance.host.models import Birth
from governance.identity.models import CollectionCount, EnrichedBirth
from governance.identity.selectors.owners import ownership
from governance.identity.services.enrichment import enrich
from tests.identity.support import upgrade
from tests.support.commands import run
from tests.support.concurrency import race
from tests.support.factories import OPERATOR, unit
from tests.support.marks import both_hosts

VERSIONS = "SELECT id, xmin::text FROM birth_registry ORDER BY id"
FILLED = "SELECT count(*) FROM birth_registry WHERE owner IS NOT NULL"


class Killed(Exception):
    pass


@pytest.fixture
def upgraded(db):
    upgrade("eld")


def owned(code):
    return ownership(Birth.objects.get(entity_code=code).pk)


def after_first_batch(action, **options):
    def progress(text):
        if "visited" in text:
            action()

    return enrich(actor=OPERATOR, batch_size=50, progress=progress, **options)


def kill():
    raise Killed


@both_hosts
def test_the_owner_is_the_rows_then_the_collections_then_unknown_and_a_second_run_writes_nothing(upgraded):
    report = json.loads(run("enrich", "--json"))
    assert (report["changed"], report["pending"]) == (Birth.objects.count(), 0)
    assert [row["collection"] for row in report["collections"] if row["source"] == "missing"] == ["dropped_table"]
    section = "information_unit::" + sql.value("SELECT md5('section4')::uuid::text")
    assert [(owned(code).owner, owned(code).trace["source"]) for code in ("WF-001", section, "WF-002")] == [
        ("team:intake", "row"),
        ("user:clerk", "row"),
        ("team:operations", "collection"),
    ]
    assert "owner_ref column" in owned(section).explanation
    assert (owned(section).address, owned("WF-001").address) == ("D38-DIEU35-S4", None)
    assert len(owned(section).profile["belongs_to_ref"]) == 2
    assert owned("dropped_table::1").is_unknown
    assert "table is gone" in owned("dropped_table::1").explanation
    assert owned("WF-002").profile == {
        "identity": {"collection": "workflows", "code": "WF-002", "title": "Cắt tài liệu"},
        "belongs_to_ref": ["WF-001"],
        "used_by_refs": ["WF-003"],
        "peers_classification": {"species": "process", "composition_level": "atom", "labels": ["LBL-102"]},
        "similar_seed_text": "Cắt tài liệu",
    }
    assert owned("WF-001").profile["contains_summary"] == {"count": 1, "refs": ["WF-002"]}
    assert owned("WF-003").profile["depends_on_refs"] == owned("WF-003").profile["transitive_seed"] == ["WF-002"]
    before, events = sql.rows(VERSIONS), Event.objects.count()
    assert "dropped_table" in run("enrich")
    run("enrich", "--refresh")
    assert (sql.rows(VERSIONS), Event.objects.count()) == (before, events)


def test_only_a_refresh_revisits_filled_rows_and_it_keeps_other_keys(upgraded):
    sql.execute("""UPDATE birth_registry SET jsonb_profile = '{"theirs": {"a": null}}' WHERE entity_code = 'WF-1'""")
    sql.execute("UPDATE collection_registry SET description_policy = 'required'")
    run("enrich")
    assert owned("WF-1").profile["description_policy_snapshot"] == "required"
    sql.execute("UPDATE workflows SET owner = 'team:new'; UPDATE collection_registry SET description_policy = NULL")
    run("enrich")
    assert owned("WF-1").is_unknown
    run("enrich", "--refresh")
    assert (owned("WF-1").owner, owned("WF-1").profile["theirs"]) == ("team:new", {"a": None})
    assert "description_policy_snapshot" not in owned("WF-1").profile
    history = EnrichedBirth.history.filter(entity_code="WF-1").order_by("history_id")
    assert [entry.owner for entry in history] == ["UNKNOWN_OWNER", "team:new"]


def test_another_programs_owner_yields_only_to_a_refresh_that_finds_one(upgraded):
    sql.execute("UPDATE birth_registry SET owner = 'team:theirs', jsonb_profile = '[1]'")
    run("enrich")
    assert (owned(unit(1)).owner, owned(unit(1)).explanation) == ("team:theirs", "Set by another program.")
    assert owned(unit(1)).profile["original"] == [1]
    run("enrich", "--refresh")
    assert (owned(unit(1)).owner, owned("WF-1").owner) == ("team:knowledge", "team:theirs")
    assert "replaced team:theirs" in owned(unit(1)).explanation
    assert enrich(actor=OPERATOR, refresh=True).changed == 0


def test_a_new_collection_needs_no_change_whatever_its_names(upgraded):
    sql.execute("""
        CREATE TABLE "odd ""100%"" {x}"
            (id int, "the code" text, owner char(10), owner_ref int, canonical_address text);
        INSERT INTO "odd ""100%"" {x}"
        VALUES (1, 'N-1', 'team:a', 7, 'n/1'), (2, NULL, ' ', 7, NULL), (3, 'N-1', 'team:b', 7, '');
        INSERT INTO collection_registry (code, collection_name, owner, birth_code_column)
        VALUES ('COL-9', 'odd "100%" {x}', 'team:all', 'the code');
        INSERT INTO birth_registry (entity_code, collection_name)
        SELECT unnest(ARRAY['N-1', 'odd "100%" {x}::2', 'N-GONE']), 'odd "100%" {x}';
        INSERT INTO birth_registry (entity_code, collection_name) VALUES ('stray', 'unregistered')""")
    assert "Not in collection_registry: unregistered" in run("enrich")
    assert [owned(code).owner for code in ("N-1", 'odd "100%" {x}::2', "N-GONE")] == ["team:a", "7", "team:all"]
    assert owned("N-1").address == "n/1"
    assert owned("stray").is_unknown


def test_a_killed_run_keeps_its_batches_and_the_next_does_the_rest(upgraded):
    with pytest.raises(Killed):
        after_first_batch(kill)
    assert sql.value(FILLED) == sum(count.enriched for count in CollectionCount.objects.all()) == 50
    report = enrich(actor=OPERATOR)
    assert (report.resumed, report.visited) == (True, Birth.objects.count() - 50)
    assert EnrichedBirth.history.count() == sql.value(FILLED) == Birth.objects.count()


def test_a_killed_refresh_goes_on_from_where_it_stopped(upgraded):
    run("enrich")
    for _attempt in range(2):
        with pytest.raises(Killed):
            after_first_batch(kill, refresh=True)
    assert enrich(actor=OPERATOR, refresh=True).visited == Birth.objects.count() - 100
    assert enrich(actor=OPERATOR, refresh=True).visited == Birth.objects.count()


def test_the_rows_read_grow_in_step_with_the_births_though_no_source_is_indexed(upgraded):
    sql.execute("CREATE TABLE things (id int, owner text)")

    def rows_read():
        sql.execute("SELECT pg_stat_force_next_flush()")
        return sql.value("SELECT sum(seq_tup_read + coalesce(idx_tup_fetch, 0)) FROM pg_stat_user_tables")

    def cost(first, last):
        sql.execute(
            f"""INSERT INTO things SELECT n, 'team:a' FROM generate_series({first}, {last}) n;
            INSERT INTO birth_registry (entity_code, collection_name)
            SELECT 'things::' || id, 'things' FROM things WHERE id >= {first};
            INSERT INTO universal_edges (source_collection, source_id, target_collection, target_id, edge_type)
            SELECT 'things', id, 'things', 1, 'USES' FROM things WHERE id >= {first}; ANALYZE birth_registry"""
        )
        before = rows_read()
        visited = enrich(actor=OPERATOR, refresh=True, batch_size=100).visited
        return int(rows_read() - before) / visited

    small, large = cost(1, 1000), cost(1001, 5000)
    assert 1 < large < small * 1.3


def test_two_runs_at_once_write_each_birth_once(upgraded):
    reports = race(*[lambda: enrich(actor=OPERATOR, batch_size=20)] * 2)
    assert sum(report.changed for report in reports) == EnrichedBirth.history.count() == Birth.objects.count()


def test_a_refresh_that_a_plain_run_overtakes_does_not_claim_success(upgraded):
    with pytest.raises(Stale, match="took over"):
        after_first_batch(lambda: enrich(actor=OPERATOR), refresh=True)


@pytest.mark.host("sample", postgres=18)
def test_a_role_that_owns_nothing_enriches_and_leaves_an_unreadable_table_pending(db, upgraded):
    sql.execute("""
        CREATE ROLE enricher LOGIN IN ROLE governance_console;
        GRANT SELECT ON ALL TABLES IN SCHEMA public TO enricher;
        REVOKE SELECT ON workflows, universal_edges, iu_relation FROM enricher;
        GRANT UPDATE (owner, canonical_address, jsonb_profile) ON birth_registry TO enricher""")
    db.activate("enricher")
    assert "may not read the table: workflows" in run("enrich")
    assert (owned(unit(1)).owner, owned("WF-1").owner) == ("team:knowledge", None)
    assert CollectionCount.objects.get(pk="workflows").pending == 2


def test_enrichment_needs_the_upgrade_an_admin_and_a_sane_batch(db, reviewer):
    with pytest.raises(CommandError, match="upgrade_host eld"):
        run("enrich")
    with pytest.raises(CommandError, match="batch size"):
        run("enrich", "--batch-size", "0")
    with pytest.raises(NotAllowed):
        enrich(actor=reviewer)
