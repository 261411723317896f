"""What each export is held against: a plain query for the same rows and facts, in the same order, through `COPY`.

Nothing here guards against formulas, formats a time, translates a word or keeps what it reads.
"""

import time

from django.db import connection

from governance.audit.records import histories
from governance.intake.selectors.exports import ASSIGNMENT_FIELDS

LABELS = """
SELECT b.collection_name, l.entity_code, e.title, x.axis_code, l.label_code, t.name, t.name_en, l.assigned_by,
       l.assigned_at, a.review_decision_ref
FROM public.entity_labels l
LEFT JOIN public.birth_registry b ON b.entity_code = l.entity_code
LEFT JOIN ({titles}) e (code, title) ON e.code = l.entity_code
LEFT JOIN public.taxonomy t ON t.code = l.label_code
LEFT JOIN public.taxonomy_facets f ON f.id = t.facet_id
LEFT JOIN governance.axis_rules x ON x.facet_code = f.code
LEFT JOIN governance.axis_assignment a
       ON a.entity_code = l.entity_code AND a.node_ref = l.label_code AND a.zone = 'approved' AND a.status = 'active'
ORDER BY l.id
"""
UNIT_TITLES = "SELECT 'information_unit::' || id, identity_profile ->> 'title' FROM public.information_unit"
HISTORY = """
SELECT e.id, e.at, e.action, e.actor, e.channel, e.reason, e.request_code, h.history_type, {columns}
FROM governance.{table} h JOIN governance.audit_event e ON e.id = h.history_event_id
"""
DECISIONS = """
SELECT e.at, h.zone, h.status, h.entity_title, h.topic_name_en, h.created_by, e.actor, e.reason, e.details ->> 'mode',
       v.approver, h.entity_code, h.node_ref, h.axis_code, e.request_code, s.position
FROM governance.audit_event e
JOIN governance.review_historicalassignment h ON h.history_event_id = e.id
JOIN governance.audit_seal s ON s.event_id = e.id
JOIN public.approval_requests r ON r.code = e.request_code
JOIN public.apr_approvals v ON v.apr_id = r.id
WHERE e.action IN ('assignment.approve', 'assignment.reject')
ORDER BY e.at, e.id, h.history_id
"""


def copy(name: str) -> dict[str, float]:
    connection.ensure_connection()
    lines, started = 0, time.perf_counter()
    for query in QUERIES[name]():
        with connection.cursor() as cursor, cursor.copy(f"COPY ({query}) TO STDOUT (FORMAT csv)") as rows:
            lines += sum(1 for _row in rows)
    return {"lines": lines, "seconds": time.perf_counter() - started}


def _assignments() -> list[str]:
    columns = ", ".join(name for name in ASSIGNMENT_FIELDS if not name.startswith("valid_"))
    return [f"SELECT {columns}, valid_time FROM governance.axis_assignment ORDER BY created_at, id"]


def _labels() -> list[str]:
    bulk = (f"SELECT 'bulk_{number}::' || id, title FROM public.bulk_{number}" for number in range(140))
    return [LABELS.format(titles=" UNION ALL ".join([UNIT_TITLES, *bulk]))]


def _trail() -> list[str]:
    """Table by table and in no order, which is less than the export does."""
    return [
        HISTORY.format(table=table, columns=", ".join(f'h."{field.column}"' for field in history.tracked_fields))
        for table, history in histories().items()
    ]


QUERIES = {"assignments": _assignments, "labels": _labels, "trail": _trail, "decisions": lambda: [DECISIONS]}
