"""The console on a host that it does not own, as a role that has only the grant script."""

import json

import pytest
from django.test import Client

from governance.core import sql
from governance.host.models import Birth, Label, Request
from governance.registry.models import Axis
from governance.registry.services import activate_axis
from governance.review.models import Assignment
from tests.console.support import TOPIC, contents, doctor, serve_as_least_privileged
from tests.support import catalogue
from tests.support.commands import run
from tests.support.factories import AXIS, person

SEATS = ("agent:first-model", "agent:second-model")


def agent(name, *scopes):
    """A function that posts to the API with a new token of this agent's."""
    options = [part for scope in scopes for part in ("--scope", scope)]
    secret = next(word for word in run("add_token", name, *options, "--purpose", "Tests").split() if len(word) > 40)
    client = Client(headers={"Authorization": f"Bearer {secret}"})

    def post(path, body):
        reply = client.post(f"/api/v1/{path}", body, content_type="application/json")
        assert reply.status_code < 300, reply.text
        return reply.json()

    return post


@pytest.mark.parametrize(
    "version", [pytest.param(n, marks=pytest.mark.host("strict", setup=False, postgres=n)) for n in (16, 18)]
)
def test_the_whole_job_leaves_every_earlier_host_row_intact(db, client_for, version):
    assert sql.value("SHOW server_version").startswith(str(version))
    before = {table: rows for table, rows in contents(db).items() if not table.startswith("pg_")}
    run("setup", *TOPIC, "--claim-actions")
    serve_as_least_privileged(db)
    assert doctor()[0]
    admin, president = person("admin", "admin"), client_for(person("chair", "president"))
    for seat in SEATS:
        run("give_seat", seat, "--kind", "ai", "--reason", "The host's quorum needs two AI votes.")
    voters = [agent(seat, "vote") for seat in SEATS]

    def pass_request(code):
        president.post(f"/admin/requests/{code}/", {"do": "approve", "reason": "Sound."})
        for post in voters:
            assert not sql.value("SELECT quorum_passed(%s)", [code])
            post(f"requests/{code}/votes", {"decision": "approve", "rationale": "Sound."})
        assert Request.objects.get(code=code).status == "applied"

    pass_request(activate_axis(actor=admin, code=AXIS, reason="Ready.").motion.request.code)
    assert Axis.objects.get(pk=AXIS).status == "ACTIVE"
    assert Birth.objects.filter(entity_code=AXIS).count() == 1

    folded = json.loads(run("fold_in", "--axis", AXIS, "--prefix", "topic:", "--json"))
    assert (folded["pilot_rows"], folded["topics_proposed"]) == (3, 2)
    pass_request(*folded["requests"])
    assert Assignment.objects.filter(created_by="fold_in", zone="candidate").count() == 3

    candidates = list(catalogue.candidates())
    submit = agent("agent:indexer", "candidates")
    replies = [submit("candidates", {"axis_code": AXIS, "candidates": candidates[n::2]}) for n in (0, 1)]
    assert [sum(reply[key] for reply in replies) for key in ("added", "quarantined")] == [490, 10]

    everything = {"decision": "approve", "rows": "all"}
    preview = president.post("/admin/review/batches/?confidence_min=0.7", everything, follow=True)
    president.post(preview.context["address"], {"reason": "The catalogue is curated"})
    assert Label.objects.filter(assigned_by="user").count() == 150 + 2
    assert json.loads(run("scan", "--json"))["findings"]["projection_lag"] == 0
    run("audit_verify")

    after = contents(db)
    changed = {table for table, rows in before.items() if not rows <= after[table]}
    assert changed == {"axis_registry", "apr_action_types"}
    assert lost_values(before, after, "apr_action_types", "action_code") == {"handler_ref"}
    assert lost_values(before, after, "axis_registry", "axis_code") == {"status", "approval_ref"}


def lost_values(before, after, table, key):
    """The columns in which an earlier row's value has changed."""
    now = {row[key]: row for row in map(json.loads, after[table])}
    rows = map(json.loads, before[table])
    return {column for row in rows for column, value in row.items() if now[row[key]][column] != value}
