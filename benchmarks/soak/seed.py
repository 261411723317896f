"""Fills an empty database, and prints everyone's credentials as JSON. It runs in a process of its own."""

import json
import secrets
import sys
from pathlib import Path
from typing import Any

import django

from benchmarks.soak.plan import AXES, Plan

CONSOLE_ROLE = """CREATE ROLE console LOGIN IN ROLE governance_console;
                  GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO console;
                  GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO console;
                  ANALYZE"""


def seed(plan: Plan) -> dict[str, Any]:
    from django.conf import settings
    from django.test import Client

    from governance.api import limits
    from governance.api.services import tokens
    from governance.console.services.installation import install
    from governance.core import sql
    from governance.core.actors import Operator
    from governance.council.services.people import add_user
    from governance.host.services.standalone import create_host_tables

    operator = Operator("operator:soak")
    create_host_tables()
    host = (Path(__file__).parent / "sql" / "host.sql").read_text("utf-8")
    sql.execute(host, {"topics": plan.topics, "entities": plan.entities})
    install(actor=operator, uncertain={facet: axis for axis, facet in AXES.items()})

    # Nobody knows these passwords, and hashing them properly would take much of a short run.
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    reviewers = ["member0", "member1", *(f"reviewer{n}" for n in range(plan.reviewers))]
    roles = {"admin": "admin", "president": "president"} | dict.fromkeys(reviewers, "reviewer")
    sessions = {}
    for name, role in roles.items():
        client, user = Client(), add_user(actor=operator, name=name, roles=[role], password=secrets.token_hex())
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        sessions[name] = client.cookies["sessionid"].value
    terms = {"purpose": "Soak", "scopes": ["candidates", "read"], "requests_a_minute": limits.REQUESTS_A_MINUTE}
    agents = [f"agent:tagger{n}" for n in range(plan.agents)]
    issued = {name: tokens.issue(actor=operator, agent_name=name, **terms).secret for name in agents}
    sql.execute(CONSOLE_ROLE)
    return {"sessions": sessions, "tokens": issued}


if __name__ == "__main__":
    django.setup()
    print(json.dumps(seed(Plan(**json.load(sys.stdin)))))
