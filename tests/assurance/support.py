"""Plants drift as another program would: by raw SQL."""

from governance.assurance.models import Finding
from governance.assurance.services.scanning import scan
from governance.review.services import approve
from tests.support.factories import OPERATOR, candidate, unit


def found():
    """Scans, and gives the open counts that are not zero."""
    report = scan(actor=OPERATOR)
    assert not report.failed, report.unavailable
    return {name: count for name, count in report.findings.items() if count}


def label(db, number=1, node="T-SEC"):
    entity = unit(number) if isinstance(number, int) else number
    db.execute("INSERT INTO entity_labels (entity_code, label_code, assigned_by) VALUES (%s, %s, 'ai')", [entity, node])


def unlabel(db, number=1, node="T-SEC"):
    db.execute("DELETE FROM entity_labels WHERE entity_code = %s AND label_code = %s", [unit(number), node])


def approved(reviewer, number=1, node="T-SEC", **values):
    row = candidate(number, node, **values)
    approve(actor=reviewer, ids=[row.pk])
    return row


def findings(detector, **conditions):
    return Finding.objects.filter(detector=detector, **conditions).order_by("pk")
