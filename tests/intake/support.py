import io
import json

from governance.core import sql
from governance.intake.services.candidates import import_candidates
from governance.intake.services.entities import import_entities
from tests.support.factories import AXIS, OPERATOR, PROVENANCE, unit


def row(entity=1, node="T-BACKUP", **values):
    return {"entity_code": unit(entity), "node_ref": node, "confidence": 0.9, "provenance": PROVENANCE} | values


def jsonl(*rows):
    return "".join(json.dumps(item) + "\n" for item in rows)


def load(content, name="candidates.csv", **options):
    data = content.encode() if isinstance(content, str) else content
    return import_candidates(**{"actor": OPERATOR, "axis_code": AXIS} | options, stream=io.BytesIO(data), name=name)


def counts(report):
    return report.added, report.quarantined, report.superseded, report.unchanged


def with_documents():
    """Makes the sample host like the tutorial's: documents DOC-1 to DOC-3, and topics OPS, BACKUP and SECURITY."""
    documents = io.BytesIO(b"id,title\nDOC-1,Restoring\nDOC-2,Rotating passwords\nDOC-3,Keeping copies\n")
    import_entities(actor=OPERATOR, stream=documents, name="documents.csv")
    for old, new in {"T-OPS": "OPS", "T-BACKUP": "BACKUP", "T-SEC": "SECURITY"}.items():
        sql.execute("UPDATE public.taxonomy SET code = %s WHERE code = %s", [new, old])
