import json
import re

import pytest
from django.core.management import CommandError

from governance.core import sql
from governance.council import actions
from governance.host.models import ActionType
from tests.console.support import TOPIC, contents, definitions
from tests.support.commands import run

REFERRERS = {("referrer", "taxonomy", "axis_assignment_node"), ("referrer", "label_rules", "axis_assignment_rule")}
KEYS = {
    "axis_registry": "axis_code",
    "apr_action_types": "action_code",
    "birth_registry": "entity_code",
    "taxonomy_facets": "code",
}


def words(text):
    return set(re.findall(r"[\w-]+", text))


def host_tables(rows):
    return {name: found for name, found in rows.items() if not name.startswith("pg_")}


@pytest.mark.host("documented", setup=False)
@pytest.mark.parametrize("db", ["documented", "strict"], indirect=True)
def test_setup_does_to_the_host_what_its_plan_says_and_no_more(db):
    before, rows = definitions(db), contents(db)
    plan = run("setup", "--plan", *TOPIC)
    assert (definitions(db), contents(db)) == (before, rows)

    run("setup", *TOPIC)
    added = definitions(db) - before
    assert before <= definitions(db)
    assert {item[:3] for item in added if not item[1].startswith("axis_registry")} == REFERRERS
    # A column's own CHECK and the primary key are named by PostgreSQL.
    named = {item[2] for item in added if not item[2].endswith(("_check", "_pkey"))}
    assert named <= words(plan)
    assert set(re.findall(r"(?:ADD COLUMN|ADD CONSTRAINT|CREATE TRIGGER|CREATE INDEX) (\w+)", plan)) <= named

    for table, now in host_tables(contents(db)).items():
        assert table == "axis_registry" or rows[table] <= now
        assert {json.loads(row)[KEYS[table]] for row in now - rows.get(table, set())} <= words(plan)
    assert "would change nothing" in run("setup", "--plan", *TOPIC)


def test_the_plan_for_a_standalone_host_writes_nothing_and_names_every_table_and_role(new_server):
    db = new_server().create()
    db.activate()
    before, rows = definitions(db), contents(db)
    plan = run("setup", "--plan", "--standalone", *TOPIC)
    assert (definitions(db), contents(db)) == (before, rows)

    run("setup", "--standalone", *TOPIC)
    made = {table.rpartition(".")[2] for table in host_tables(contents(db))}
    made |= {item[2] for item in definitions(db) - before if item[0] in {"function", "trigger", "schema"}}
    made |= {json.loads(row)["rolname"] for row in contents(db)["pg_roles"] - rows["pg_roles"]}
    assert made | {"FAC-08", "AX-TOPIC", "GOV-COUNCIL", "register_axis"} <= words(plan)
    assert "governance_agent" in made
    assert "would change nothing" in run("setup", "--plan", "--standalone", *TOPIC)


@pytest.mark.host("strict")
def test_actions_are_claimed_only_on_request_and_never_from_another_handler(db):
    assert "--claim-actions" in run("setup")
    assert "handler of register_axis" in run("setup", "--plan", "--claim-actions")
    assert actions.unclaimed("register_axis")
    sql.execute("INSERT INTO public.apr_action_types VALUES ('other', '', 'unimplemented', 'low')")
    ActionType.objects.filter(pk="amend_axis").update(handler_ref="external-executor")

    assert "Actions claimed: register_axis, register_topic_node" in run("setup", "--claim-actions")
    handlers = dict(ActionType.objects.values_list("pk", "handler_ref"))
    assert handlers["register_axis"] == handlers["register_topic_node"] == "axis-console"
    assert (handlers["other"], handlers["amend_axis"]) == ("unimplemented", "external-executor")
    assert ActionType.history.filter(action_code="register_axis").get().history_actor.startswith("operator:")
    assert run("setup", "--claim-actions") == "The console is set up.\n"


@pytest.mark.host("documented", setup=False)
def test_a_setup_that_fails_leaves_the_host_as_it_was(db):
    before = definitions(db), host_tables(contents(db))
    for arguments, cause in [
        (["--uncertain", "FAC-99=AX-X"], "no facet FAC-99"),
        (["--uncertain", "FAC-08"], "FACET=AXIS"),
        (["--standalone"], "needs an empty database"),
    ]:
        for mode in ([], ["--plan"]):
            with pytest.raises(CommandError, match=cause):
                run("setup", *mode, *arguments)
    assert (definitions(db), host_tables(contents(db))) == before
    assert not sql.value("SELECT to_regnamespace('governance')")


@pytest.mark.host("sample", setup=False)
def test_setup_names_what_the_host_lacks(db):
    sql.execute("ALTER TABLE public.taxonomy DROP COLUMN name_en")
    with pytest.raises(CommandError, match=r"public\.taxonomy\.name_en"):
        run("setup")
    sql.execute("DROP TABLE public.label_rules")
    with pytest.raises(CommandError, match="lacks these host tables: label_rules"):
        run("setup")
