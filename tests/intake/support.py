import io
import json

from governance.intake.services.candidates import import_candidates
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
