"""A small kind of request, so that the council is tested without the packages above it."""

from datetime import timedelta

from django.utils import timezone

from governance.audit import host_writes
from governance.core import locks
from governance.core.actors import Agent
from governance.core.errors import Refusal
from governance.council import services
from governance.council.actions import Action
from governance.council.kinds import Change, Description, Difference
from governance.council.models import Motion, QuorumPolicy, Seat
from governance.council.services import amendments, people
from governance.host.models import ActionType, Facet
from tests.support.factories import OPERATOR, PASSWORD

FACET = "FAC-01"


class RenameFacet(Change):
    kind = "test_rename_facet"
    action = Action("test_rename_facet", "high", "Rename a facet")
    target_collection = "taxonomy_facets"

    def target(self, payload):
        return FACET

    def title(self, payload):
        return f"Rename to {payload['name']}"

    def lock(self, payload):
        locks.lock(FACET)

    def snapshot(self, payload):
        return {"name": facet_name()}

    def check(self, payload):
        if not payload["name"]:
            raise Refusal("A facet needs a name.")

    def apply(self, payload, request):
        host_writes.update(Facet.objects.get(code=FACET), name=payload["name"])

    def describe(self, payload, before):
        rows = [Difference(f"Row {number}", None, f"Value {number}") for number in range(payload.get("rows", 0))]
        return Description(
            question=f"Rename the facet to {payload['name']}?",
            differences=[Difference("Name", before["name"], payload["name"]), *rows],
            entities_touched=payload.get("touched"),
            irreversible=["The old name is lost."],
        )


def facet_name():
    return Facet.objects.get(code=FACET).name


def ask(actor, name="Renamed", risk=None, **payload):
    if risk:
        ActionType.objects.filter(pk=RenameFacet.kind).update(risk_level=risk)
    return services.propose(actor=actor, kind=RenameFacet.kind, payload={"name": name, **payload}, reason="Clearer.")


def vote(motion, *voters, decision="approve"):
    """Casts each one's vote, and gives the outcome after the last."""
    for voter in voters:
        services.vote(actor=voter, code=motion.request.code, decision=decision, rationale="Considered.")
    return outcome(motion)


def outcome(motion):
    return Motion.objects.get(pk=motion.pk).outcome


def ai_seat(number):
    Seat.objects.create(name=f"ai {number}", kind="ai", agent_name=f"agent:judge{number}")
    return Agent(f"agent:judge{number}")


def outside_vote(db, motion, approver, kind="human", decision="approve"):
    statement = "INSERT INTO apr_approvals (apr_id, approver, approver_type, decision, rationale) VALUES"
    db.execute(f"{statement} (%s, %s, %s, %s, 'From a host tool.')", [motion.pk, approver, kind, decision])


def make_overdue(motion):
    Motion.objects.filter(pk=motion.pk).update(expires_at=timezone.now() - timedelta(seconds=1))


def page_of(motion):
    return f"/admin/requests/{motion.request.code}/"


def lower(actor, risk="high", **values):
    version = amendments.version_of(QuorumPolicy.objects.get(pk=risk))
    values = values or {"needs_president": False, "other_seats": 1}
    return amendments.edit_policy(actor=actor, risk_level=risk, values=values, version=version, reason="Quicker.")


def unseated(admin, name, role="reviewer"):
    user = people.add_user(actor=admin, name=name, roles=[], password=PASSWORD)
    people.grant_role(actor=OPERATOR, user=user, role=role)
    return user


def seat(actor, user, kind="council", **options):
    return amendments.give_seat(actor=actor, user=user, kind=kind, reason="Joins.", **options)


def end(actor, name):
    return amendments.end_seat(actor=actor, name=name, reason="Leaves.")
