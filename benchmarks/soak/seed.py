"""Fills an empty database, and prints everyone's credentials as JSON. It runs in a process of its own."""

import json
import secrets
import sys
from pathlib import Path
from typing import Any

import django

from benchmarks.soak.plan import AI_SEATS, AXES, Plan

HERE = Path(__file__).parent
STAND_IN = HERE.parents[1] / "tests" / "support" / "host"
# The stand-in takes its topics and records from these. The soak brings its own.
NO_CATALOGUE = """CREATE TEMP TABLE node_file (code text, name text, name_en text, parent_code text);
                  CREATE TEMP TABLE unit_file (id uuid, canonical_address text, title text)"""


def create_host(plan: Plan) -> None:
    from django.db import connection

    from governance.core import sql
    from governance.host.services.standalone import create_host_tables

    def stand_in(name: str) -> None:
        connection.connection.execute((STAND_IN / f"{name}.sql").read_text("utf-8"))

    if plan.host == "strict":
        sql.execute(NO_CATALOGUE)
        stand_in("tables")
        stand_in("rows")
    else:
        create_host_tables()
    sql.execute((HERE / "sql" / "host.sql").read_text("utf-8"), {"topics": plan.topics, "entities": plan.entities})
    if plan.host == "strict":
        stand_in("strict")


def seed(plan: Plan) -> dict[str, Any]:
    from django.conf import settings
    from django.core.management import call_command
    from django.test import Client

    from governance.api import limits
    from governance.api.services import tokens
    from governance.assurance.models import Finding
    from governance.assurance.services.scanning import scan
    from governance.console.services.installation import install
    from governance.core import sql
    from governance.core.actors import Agent, Operator
    from governance.council import services as council
    from governance.council.services.people import add_user
    from governance.registry.models import Axis
    from governance.registry.services import activate_axis

    operator = Operator("operator:soak")
    create_host(plan)
    install(actor=operator, uncertain={facet: axis for axis, facet in AXES.items()}, claim=True)

    # Nobody knows these passwords, and hashing them properly would take much of a short run.
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    reviewers = ["clerk", *(f"reviewer{n}" for n in range(plan.reviewers))]
    roles = {"admin": "admin", "president": "president"} | dict.fromkeys(reviewers, "reviewer")
    sessions, users = {}, {}
    for name, role in roles.items():
        client, users[name] = Client(), add_user(actor=operator, name=name, roles=[role], password=secrets.token_hex())
        client.force_login(users[name], backend="django.contrib.auth.backends.ModelBackend")
        sessions[name] = client.cookies["sessionid"].value
    for seat in AI_SEATS:
        call_command("give_seat", seat, "--kind", "ai", "--reason", "Soak", stdout=sys.stderr)
    scopes = {f"agent:tagger{n}": ["candidates", "read"] for n in range(plan.agents)}
    scopes |= {seat: ["vote", "read"] for seat in AI_SEATS}
    terms = {"actor": operator, "purpose": "Soak", "requests_a_minute": limits.REQUESTS_A_MINUTE}
    issued = {name: tokens.issue(agent_name=name, scopes=given, **terms).secret for name, given in scopes.items()}

    # The strict host has a registry already, in which the topic axis is only a candidate.
    for axis in Axis.objects.filter(pk__in=AXES).exclude(lifecycle_status="active"):
        code = activate_axis(actor=users["admin"], code=axis.pk, reason="Soak").motion.request.code
        for voter in (users["president"], *map(Agent, AI_SEATS)):
            council.vote(actor=voter, code=code, decision="approve", rationale="Soak")

    findings = scan(actor=operator).findings
    sql.execute(sql.load("console/host_grants"))
    sql.execute("CREATE ROLE console LOGIN IN ROLE governance_console; ANALYZE")
    return {
        "sessions": sessions,
        "tokens": issued,
        "findings": findings,
        "a_finding": Finding.objects.earliest("pk").pk,
    }


if __name__ == "__main__":
    django.setup()
    print(json.dumps(seed(Plan(**json.load(sys.stdin)))))
