"""The pages that are timed: the queue against the plain admin, and every main page against a small database."""

import base64
import html
import json
import re
from datetime import UTC, datetime
from functools import partial
from typing import Any
from urllib.parse import quote

from benchmarks.cluster import Database
from benchmarks.data import AXIS
from benchmarks.timing import Probes, Timing, fetch, medians
from benchmarks.web import Site, serving

WAITING = "FROM governance.axis_assignment WHERE zone = 'candidate' AND status = 'active'"
QUEUE, LISTED = "review/assignments/?zone=candidate&status=active", 'name="_selected_action"'
CARD = re.compile('id="candidate"')
SHEET_ROW = re.compile(r'name="row" value="(.+?)"')
# Rows that `recent_work` leaves, which are alike in every database.
LATEST = """
SELECT json_build_object('entity', a.entity_code, 'assignment', a.id, 'decision', e.request_code, 'entry', e.id,
    'label', (SELECT id FROM entity_labels WHERE entity_code = a.entity_code AND label_code = a.node_ref),
    'motion', (SELECT code FROM approval_requests WHERE id = (SELECT max(request_id) FROM governance.council_motion)),
    'sample', (SELECT max(id) FROM governance.assurance_sample), 'job', (SELECT max(id) FROM governance.jobs_job))
FROM governance.review_remark n JOIN governance.axis_assignment a ON a.id = n.assignment_id
JOIN governance.audit_event e ON e.request_code = a.review_decision_ref
ORDER BY n.id DESC LIMIT 1
"""


def against_plain_admin(database: Database, samples: int) -> dict[str, Any]:
    """A sheet's commit is held against a keystroke, so it takes its turns with that."""
    with serving(database) as console, serving(database, plain=True) as plain:
        sites = {
            "console": _queue_probes(console, database) | {"keystroke": partial(_keystroke, console)},
            "plain": _plain_probes(plain, database),
            "sheet commit": {"keystroke": partial(_sheet_commit, console)},
        }
        return medians(sites, samples)


def against_small(full: Database, small: Database, samples: int) -> dict[str, Any]:
    """Both databases must have had their `recent_work`."""
    with serving(full) as large_site, serving(small) as small_site:
        return medians({"full": console_probes(large_site, full), "small": console_probes(small_site, small)}, samples)


def console_probes(site: Site, database: Database) -> Probes:
    (latest,) = database.run(LATEST)
    entity, now = quote(latest["entity"], safe=":"), quote(datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S"))
    pages: dict[str, tuple[Any, ...]] = {
        "find": (f"review/assignments/?q={entity}", LISTED),
        "overview": ("", AXIS),
        "review": ("review/", CARD.pattern, CARD),
        "review filtered": ("review/?confidence_min=0.7", CARD.pattern, CARD),
        "sheet": ("review/sheet/?topic=T-7", 'id="sheet"', SHEET_ROW),
        "waiting topics": ("review/sheets/", "Topic 7"),
        "my work": ("my-work/", "Is this right?"),
        "assignment, with notes": (f"review/assignments/{latest['assignment']}/", "Is this right?"),
        "list, all": ("review/assignments/", LISTED),
        "list, approved": ("review/assignments/?zone=approved&status=active", LISTED),
        "list, by proposer": (f"{QUEUE}&proposer=agent:tagger-1", LISTED),
        "list, by collection": (f"{QUEUE}&collection=bulk_7", LISTED),
        "quarantine": ("review/quarantine/", "Quarantine"),
        "samples": ("samples/", f"samples/{latest['sample']}/"),
        "sample": (f"samples/{latest['sample']}/", "Topic "),
        "quality, one proposer": ("quality/?proposer=agent:latest", "Mean confidence"),
        "findings": ("findings/", "Findings"),
        "coverage": ("coverage/", AXIS),
        "axes": ("axes/", AXIS),
        "axis": (f"axes/{AXIS}/", AXIS),
        "explorer": ("explore/", AXIS),
        "explorer, reviewed axis": (f"explore/{AXIS}/", "Topic 7"),
        "explorer, rule axis": ("explore/AX-FAC-01/", "Field 1"),
        "explorer, entities": ("explore/AX-FAC-01/F-1/", "bulk_"),
        "topics": ("topics/", "Topic 7"),
        "topic": ("topics/code/T-7/", "Topic 7"),
        "topic queue": ("topics/queue/", "No topic waits"),
        "entities": ("entities/", "bulk_"),
        "entity": (f"entities/{entity}/", "Topic "),
        "search": (f"search/?q={quote('chu de 12')}", "Topic 120"),
        "requests": ("requests/", latest["motion"]),
        "requests, from other tools": ("requests/?show=other", "OTHER-"),
        "request, open": (f"requests/{latest['motion']}/", "Topic "),
        "request, a decision": (f"requests/{latest['decision']}/", "earlier_reviewer"),
        "policies": ("policies/", "Policies"),
        "jobs": ("jobs/", f"/{latest['job']}/"),
        "job": (f"jobs/{latest['job']}/", "Rows exported"),
        "audit": ("audit/", "reviewer"),
        "audit, one entity": (f"audit/?entity={entity}", "reviewer"),
        "audit, one topic": ("audit/?topic=T-7", "Topic 7"),
        "audit, filtered": (f"audit/?axis={AXIS}&action=assignment.approve&actor=earlier_reviewer", "Topic "),
        "audit entry": (f"audit/{latest['entry']}/", "earlier_reviewer"),
        "history": (f"history/review.assignment/{latest['assignment']}/", "earlier_reviewer"),
        "as-of": (f"audit/as-of/?entity={entity}&at={now}", "Topic "),
        "origin": (f"audit/label/{latest['label']}/", "earlier_reviewer"),
        "outside requests": ("audit/host-requests/", "OTHER-"),
        "outside votes": ("audit/host-votes/", "OTHER-"),
        "ledger": ("audit/ledger/", "operator:benchmark"),
    }
    # These come last, because they change what the others show.
    decisions: Probes = {"keystroke": partial(_keystroke, site), "sheet commit": partial(_sheet_commit, site)}
    fetched: Probes = {name: partial(fetch, site, *page) for name, page in pages.items()}
    return _queue_probes(site, database) | fetched | decisions


def _queue_probes(site: Site, database: Database) -> Probes:
    entity, depth = _landmarks(database)
    (key,) = database.run(
        f"SELECT ARRAY[queue_rank::text, id::text] {WAITING} ORDER BY queue_rank DESC, id DESC OFFSET {depth} LIMIT 1"
    )
    middle = base64.urlsafe_b64encode(json.dumps(key).encode()).decode().rstrip("=")
    pages = {
        "queue": QUEUE,
        "filtered": f"{QUEUE}&axis={AXIS}&topic=T-7&confidence_max=0.9",
        "find": f"review/assignments/?q={entity}",
        "deep": f"{QUEUE}&after={middle}",
    }
    return {name: partial(fetch, site, path, LISTED) for name, path in pages.items()}


def _plain_probes(site: Site, database: Database) -> Probes:
    entity, depth = _landmarks(database)
    queue = "plain/assignment/?zone__exact=candidate&status__exact=active"
    pages = {
        "queue": queue,
        "filtered": f"{queue}&axis__axis_code__exact={AXIS}&node__code__exact=T-7&confidence__lte=0.9",
        "find": f"plain/assignment/?q={entity}",
        "deep": f"{queue}&p={depth // 50 + 1}",
        "keystroke": queue,  # A keystroke is held against the plain admin's first page alone.
    }
    return {name: partial(fetch, site, path, LISTED) for name, path in pages.items()}


def _landmarks(database: Database) -> tuple[str, int]:
    """An entity with an approved assignment, and the row half-way down the queue."""
    (entity,) = database.run(
        "SELECT max(entity_code) FROM governance.axis_assignment WHERE zone = 'approved' AND entity_code < 'c'"
    )
    return quote(entity, safe=":"), database.run(f"SELECT count(*) / 2 {WAITING}")[0]


def _keystroke(site: Site) -> Timing:
    site.time("review/", CARD.pattern)
    milliseconds = site.press_approve()
    return Timing(milliseconds, len(CARD.findall(site.text)))


def _sheet_commit(site: Site) -> Timing:
    """Commits a sheet on which every fourth row is a no, and gets the next sheet."""
    site.time("review/sheet/", 'id="sheet"', follow=True)
    (address,) = re.findall(r'id="sheet" method="post" action="/admin/(.+?)"', site.text)
    pins = SHEET_ROW.findall(site.text)
    approvable = re.findall(r'name="mark-([^"]+)" value="approve" aria-label="Yes">', site.text)
    form: dict[str, object] = {"row": pins, "override": "Read, and right"}
    for place, pin in enumerate(pins):
        key = pin.partition(":")[0]
        form |= {f"mark-{key}": "approve" if place % 4 and key in approvable else "reject", f"why-{key}": "Wrong"}
    return Timing(site.time(html.unescape(address), " yes, ", follow=True, data=form), len(pins))
