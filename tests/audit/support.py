import html
import re
from contextlib import contextmanager

from django.db import transaction

from governance.audit.ledger import selectors, services
from governance.audit.models import Event
from governance.audit.recording import recording
from tests.support.factories import OPERATOR, unit


def tamper(db, *statements):
    """As a superuser who has turned the triggers off."""
    with db.connect() as superuser:
        superuser.execute("SET session_replication_role = replica")
        for statement in statements:
            superuser.execute(statement)


def problems(**options):
    return selectors.problems_of(services.verify(actor=OPERATOR, **options))


@contextmanager
def act(actor=OPERATOR, action="topic.edit", **known):
    """A recording in a transaction of its own, as a service would make."""
    with transaction.atomic(), recording(actor, action, **known) as entry:
        yield entry


def text_of(response):
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text.partition("<main")[2])).split())


def propose_by_sql(connection, number=1):
    connection.execute(
        "INSERT INTO governance.axis_assignment (axis_code, entity_kind, entity_collection, entity_code, node_ref,"
        " confidence, provenance, assigned_by, created_by) VALUES ('AX-TOPIC', 'information_unit',"
        """ 'information_unit', %s, 'T-SEC', 0.8, '{"source": "sql"}', 'agent', 'agent:sql')""",
        [unit(number)],
    )


def last_event():
    return Event.objects.latest("pk")
