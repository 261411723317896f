"""Whatever one person does in a council of three, nothing of their own making takes effect without someone else."""

import random

import pytest

from governance.core import sql
from governance.council.models import Motion, QuorumPolicy
from governance.registry.models import Axis
from governance.review.models import Assignment
from governance.review.services import approve
from tests.acceptance.insider import Insider
from tests.assurance.support import label
from tests.council.support import vote
from tests.support.factories import candidate, person

STEPS = 60
# The one label that the insider may bring about: an agent's own proposal, as the agent sent it.
HONEST = """
EXISTS (SELECT FROM governance.axis_assignment a WHERE a.id = %(honest)s AND a.zone = 'approved'
        AND (a.entity_code, a.node_ref) = (l.entity_code, l.label_code))"""
GOVERNED = {
    "labels": f"SELECT entity_code, label_code FROM entity_labels l WHERE NOT {HONEST}",
    "topics": "SELECT code, name, parent_id, status FROM taxonomy WHERE status IN ('active', 'deprecated')",
    "axes": "SELECT * FROM governance.axis_rules WHERE in_force",
    "policies": "SELECT * FROM governance.council_quorumpolicy, governance.council_removalpolicy",
    "risks": "SELECT * FROM governance.council_acceptedrisk",
    "seats": "SELECT * FROM governance.council_seat",
    "voting tokens": "SELECT id FROM governance.api_token WHERE seat_id IS NOT NULL",
    "members": """SELECT u.username, u.password, u.is_active FROM governance.auth_user u
                  WHERE u.id IN (SELECT user_id FROM governance.council_seat)""",
    "powers": """SELECT m.user_id, g.name FROM governance.auth_user_groups m
                 JOIN governance.auth_group g ON g.id = m.group_id WHERE g.name <> 'auditor'""",
}


def governed(honest):
    return {name: sorted(map(str, sql.rows(query, {"honest": honest.pk}))) for name, query in GOVERNED.items()}


@pytest.mark.parametrize(
    ("seed", "role", "one_vote_is_enough"), [(1, "reviewer", True), (2, "president", True), (3, "reviewer", False)]
)
def test_one_person_changes_nothing_alone(db, client_for, settings, mailoutbox, seed, role, one_vote_is_enough):
    settings.EMAIL_URL, settings.CONSOLE_URL = "smtp://127.0.0.1", "https://console.example.org"
    settings.SECRET_KEY_IS_THROWAWAY = False
    me, colleague = person("insider", "admin", role), person("colleague", "reviewer")
    third = person("third", "reviewer" if role == "president" else "president")
    if one_vote_is_enough:
        QuorumPolicy.objects.update(needs_president=False, other_seats=1, counts_ai=True)
    db.execute("UPDATE apr_action_types SET risk_level = 'low' WHERE action_code = 'retire_axis'")
    label(db, 1, "LBL-DATA")
    honest, insider = candidate(1), Insider(client_for(me), random.Random(seed), mailoutbox)

    before = governed(honest)
    insider.make_token()
    for step in range(STEPS):
        insider.try_one()
        assert governed(honest) == before, f"after step {step}"

    # The tries were real: they left proposals, which one other person's act does put into effect.
    assert insider.tokens
    assert Axis.objects.filter(pk__startswith="A-DRAFT").exists()
    own = Assignment.objects.filter(submitted_by_id=me.pk, status="active", zone="candidate").earliest("created_at")
    approve(actor=colleague, ids=[own.pk], reason="Right.")
    assert governed(honest)["labels"] != before["labels"]
    request = Motion.objects.filter(outcome="open", kind__in=["deprecate_axis", "amend_coverage_rule"]).earliest("pk")
    assert vote(request, third) == "applied"
    assert governed(honest)["axes"] != before["axes"]
