import itertools

from django.test import Client

from governance.api.services import tokens
from governance.council.models import Seat
from governance.council.services.amendments import give_seat
from tests.support.factories import AXIS, OPERATOR

PROPOSING = ("read", "candidates", "topics", "nodes")
_numbers = itertools.count()


class Caller:
    """Calls the API as an agent does: with a token, and no session or CSRF token."""

    def __init__(self, name="agent:indexer", scopes=PROPOSING, actor=OPERATOR, **terms):
        self.issued = tokens.issue(
            actor=actor, agent_name=name, purpose=f"Test {next(_numbers)}", scopes=scopes, **terms
        )
        self.client = Client(headers={"Authorization": f"Bearer {self.issued.secret}"}, enforce_csrf_checks=True)

    def get(self, path, **query):
        return self.client.get(f"/api/v1/{path}", query)

    def send(self, path, body, method="post"):
        return getattr(self.client, method)(f"/api/v1/{path}", body, content_type="application/json")

    def submit(self, *rows, **more):
        return self.send("candidates", {"axis_code": AXIS, "candidates": rows} | more)

    def propose(self, *topics):
        return self.send("topics", {"axis_code": AXIS, "topics": topics, "reason": "Often needed"})

    def vote(self, code, decision="approve"):
        return self.send(f"requests/{code}/votes", {"decision": decision, "rationale": "It fits"})

    def all(self, path, **query):
        items, cursor = [], {}
        while True:
            page = self.get(path, **query, **cursor).json()
            items += page["items"]
            if not page.get("has_more", page["next"]):
                return items
            cursor = {"after": page["next"]}


def seat(name):
    give_seat(actor=OPERATOR, kind=Seat.Kind.AI, agent_name=name, reason="Tests")


def member(name):
    seat(name)
    return Caller(name, ("read", "vote", "topics"))


def bad_fields(reply, status=422):
    assert reply.status_code == status, reply.text
    return [error["field"] for error in reply.json()["errors"]]
