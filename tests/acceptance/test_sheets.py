"""A whole catalogue, decided on sheets by keyboard alone."""

import csv

import pytest

from governance.core import sql
from governance.host.models import Label
from governance.review.models import Assignment
from tests.support import needs
from tests.support.commands import manage
from tests.support.sheets import rows_on, turn


@pytest.mark.host("documented+archaeology")
def test_3417_candidates_are_decided_as_the_cataloguers_did_in_at_most_250_screens(db, visit, reviewer):
    manage(db, "import_candidates", needs.shared("archaeology/candidates.jsonl"), "--axis", "AX-TOPIC")
    with needs.shared("archaeology/truth.csv").open(encoding="utf-8") as file:
        truth = {(row["entity_code"], row["node_ref"]) for row in csv.DictReader(file)}
    waiting = Assignment.objects.filter(zone="candidate", status="active")
    pairs = {str(key): tuple(pair) for key, *pair in waiting.values_list("pk", "entity_code", "node_id")}
    before, screens = Label.objects.count(), 0

    page = visit(reviewer, "/admin/review/sheet/")
    while shown := rows_on(page):
        screens += 1
        assert screens <= 250
        # The exceptions one by one, and then the rest.
        right = [pairs[key] in truth for key in shown]
        usual = sum(right) * 2 > len(right)
        exception, rest = ("r", "A") if usual else ("a", "R")
        page.keyboard.type("".join("j" if answer == usual else exception for answer in right).rstrip("j") + rest)
        turn(page, "Enter")

    assert (len(pairs), waiting.count(), Label.objects.count() - before) == (3417, 0, 1611)
    traced = sql.rows("""
        SELECT l.entity_code, l.label_code
        FROM entity_labels l
        JOIN governance.axis_assignment a ON (a.entity_code, a.node_ref) = (l.entity_code, l.label_code)
        JOIN approval_requests r ON r.code = a.review_decision_ref AND r.status = 'applied'
        JOIN apr_approvals v ON v.apr_id = r.id AND (v.decision, v.approver) = ('approve', 'reviewer')
        WHERE a.review_mode = 'sheet'""")
    assert sorted(tuple(row.values()) for row in traced) == sorted(truth & set(pairs.values()))
