"""Makes people and candidates through the product's own services."""

from governance.core.actors import Agent, Operator
from governance.council.services.people import add_user
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.services import gate

AXIS = "AX-TOPIC"
PASSWORD = "correct horse battery 7"
OPERATOR = Operator("operator:tests")
AGENT = Agent("agent:indexer")
PROVENANCE = {"source": "classifier", "extraction_method": "keywords"}


def person(name, *roles):
    return add_user(actor=OPERATOR, name=name, roles=roles, password=PASSWORD)


def unit(number):
    """The entity code of a unit of the sample host."""
    return f"information_unit::00000000-0000-4000-8000-{number:012}"


def proposal(entity=1, node="T-BACKUP", **values):
    """`entity` is a sample unit's number, or an entity code."""
    defaults = {
        "line": 1,
        "entity_collection": "information_unit",
        "entity_code": unit(entity) if isinstance(entity, int) else entity,
        "node_ref": node,
        "created_by": AGENT.name,
        "assigned_by": "agent",
        "confidence": 0.9,
        "match_score": 0.5,
        "evidence": [{"kind": "keyword", "ref": "backup", "weight": 0.8}],
        "provenance": PROVENANCE,
    }
    return gate.Proposal(**defaults | values)


def submit(*proposals, actor=AGENT, axis=AXIS, **options):
    numbered = [item._replace(line=line) for line, item in enumerate(proposals, 1)]
    return gate.submit(actor=actor, axis_code=axis, proposals=numbered, **options)


def candidate(entity=1, node="T-BACKUP", *, actor=AGENT, axis=AXIS, **values):
    """Proposes one assignment, and returns its latest revision."""
    made = proposal(entity, node, **values)
    submit(made, actor=actor, axis=axis)
    return Assignment.objects.filter(axis=axis, entity_code=made.entity_code, node=node).latest("revision")


def candidates(count, node="T-BACKUP", **values):
    """Proposes a topic for units 1 to `count`, and returns the assignments in that order."""
    submit(*(proposal(number, node, **values) for number in range(1, count + 1)))
    return list(Assignment.objects.filter(node=node, status="active").order_by("entity_code"))


def set_axis(code=AXIS, **values):
    """Changes an axis directly, as the console's role, without the council."""
    assert Axis.objects.filter(pk=code).update(**values) == 1


def ids(*rows):
    return [row.pk for row in rows]
