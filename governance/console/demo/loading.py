"""Fills an empty database with the demo, through the same services that people use."""

import json
import tomllib
from collections.abc import Mapping
from importlib import resources
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from governance.assurance.services.scanning import scan
from governance.audit.ledger.services import verify
from governance.console.demo import past, proposers
from governance.console.services.installation import install
from governance.core import locks, sql
from governance.core.actors import Actor, Agent
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.council import services as council
from governance.council.services.people import add_user
from governance.explorer.services.sources import allow_source
from governance.host.selectors import standalone
from governance.host.services.standalone import create_host_tables
from governance.identity.services import aliases, upgrades
from governance.identity.services.enrichment import enrich
from governance.registry.models import Axis, CoverageRule
from governance.registry.services.axes import create_axis
from governance.registry.services.lifecycle import activate_axis, register_axis
from governance.registry.services.rules import edit_rule
from governance.registry.versions import version_of
from governance.review.models import Assignment
from governance.topics.drafts import Draft
from governance.topics.services import request_merge
from governance.topics.services.proposals import propose_topics

MARK = "Holds the demo of axis-console."
ACCOUNTS = {
    "reviewer": "reviewer",
    "second_reviewer": "reviewer",
    "president": "president",
    "admin": "admin",
    "auditor": "auditor",
}
SEATED = ("reviewer", "second_reviewer", "president")


def load(actor: Actor, passwords: Mapping[str, str]) -> None:
    """Does whatever part is not done yet, so a later run keeps every decision."""
    plan = tomllib.loads(resources.files(__package__).joinpath("registry.toml").read_text("utf-8"))
    with transaction.atomic():
        _create_host()
        install(actor=actor, uncertain={plan["reviewed"]["facet"]: plan["reviewed"]["axis"]})
        if not Assignment.objects.exists():
            _make_past(actor, plan, passwords)
    if Axis.objects.filter(pk=plan["activated"]["code"]).exists():
        return
    for name in ("eld", "phase-alpha"):
        upgrades.apply(actor=actor, name=name)
    with transaction.atomic():
        _govern(plan, User.objects.in_bulk(ACCOUNTS, field_name="username"))
    enrich(actor=actor)
    scan(actor=actor)
    verify(actor=actor)
    sql.execute("ANALYZE")


def _create_host() -> None:
    locks.lock(Lock.DEMO)
    if sql.value("SELECT obj_description(to_regclass('public.workflows'), 'pg_class')") == MARK:
        return
    if not standalone.is_empty():
        raise Refusal(_("The embedded database holds other data. Set CONSOLE_DATA_DIR to a new folder for the demo."))
    create_host_tables()
    notes = [vars(note) | {"id": str(note.id), "topics": None} for note in proposers.notes()]
    data = {"topics": json.dumps(proposers.table("topics.csv")), "notes": json.dumps(notes)}
    sql.execute(sql.load("console/demo_host"), data)
    sql.execute("COMMENT ON TABLE public.workflows IS %s", [MARK])


def _make_past(actor: Actor, plan: Mapping[str, Any], passwords: Mapping[str, str]) -> None:
    people = {
        name: add_user(actor=actor, name=name, roles=[role], password=passwords[name])
        for name, role in ACCOUNTS.items()
    }
    admin, everyone = people["admin"], [people[name] for name in SEATED]
    version = version_of(CoverageRule.objects.get(pk=plan["amended"]["code"]))
    _support(edit_rule(actor=admin, version=version, **plan["amended"]), everyone, "Enough for a handbook.")
    past.date_back(past.DAYS + 1)
    past.Past(people, plan["reviewed"]["axis"]).make()


def _govern(plan: Mapping[str, Any], people: Mapping[str, User]) -> None:
    admin = people["admin"]
    for name in plan["sources"]:
        allow_source(actor=admin, name=name)
    for code, values in plan["axes"].items():
        create_axis(actor=admin, code=code, values=plan["every_axis"] | values)
        register_axis(actor=admin, code=code)
    everyone, fit = [people[name] for name in SEATED], "It has an owner, and its topics look right."
    _support(activate_axis(actor=admin, **plan["activated"]), everyone, fit)
    _support(activate_axis(actor=admin, **plan["to_activate"]), [people["second_reviewer"]], fit)
    request_merge(actor=admin, **plan["to_merge"])
    for topic in plan["topics"]:
        proposer = Agent(topic["proposer"]) if "proposer" in topic else admin
        drafts = [Draft(**topic["draft"])]
        propose_topics(actor=proposer, axis_code=plan["reviewed"]["axis"], drafts=drafts, reason=topic["reason"])
    aliases.add(actor=admin, **plan["alias"])


def _support(filed: Any, voters: list[User], rationale: str) -> None:
    for voter in voters:
        council.vote(actor=voter, code=filed.motion.request.code, decision="approve", rationale=rationale)
