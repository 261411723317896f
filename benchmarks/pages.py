"""Times the console's pages and the plain admin's. Sites take turns, so that drift in the machine hits them alike."""

import base64
import html
import json
import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from functools import partial
from statistics import median
from urllib.parse import quote

from benchmarks.cluster import Database
from benchmarks.data import AXIS
from benchmarks.web import Site

Probes = dict[str, Callable[[], float]]
WAITING = "FROM governance.axis_assignment WHERE zone = 'candidate' AND status = 'active'"
SAMPLES = 25


def console_probes(site: Site, database: Database) -> Probes:
    entity, depth = _landmarks(database)
    (key,) = database.run(
        f"SELECT ARRAY[queue_rank::text, id::text] {WAITING} ORDER BY queue_rank DESC, id DESC OFFSET {depth} LIMIT 1"
    )
    middle = base64.urlsafe_b64encode(json.dumps(key).encode()).decode().rstrip("=")
    queue, row = "review/assignments/?zone=candidate&status=active", 'name="_selected_action"'
    now = quote(datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S"))
    pages = {
        "queue": (queue, row),
        "filtered": (f"{queue}&axis={AXIS}&topic=T-7&confidence_max=0.9", row),
        "find": (f"review/assignments/?q={entity}", row),
        "deep": (f"{queue}&after={middle}", row),
        "overview": ("", AXIS),
        "review": ("review/", 'id="candidate"'),
        "review filtered": ("review/?confidence_min=0.7", 'id="candidate"'),
        "list, all": ("review/assignments/", row),
        "list, approved": ("review/assignments/?zone=approved&status=active", row),
        "list, by proposer": (f"{queue}&proposer=agent:tagger-1", row),
        "list, by collection": (f"{queue}&collection=bulk_7", row),
        "explorer": ("explore/", AXIS),
        "explorer, reviewed axis": (f"explore/{AXIS}/", "Topic 7"),
        "explorer, rule axis": ("explore/AX-FAC-01/", "Field 1"),
        "explorer, entities": ("explore/AX-FAC-01/F-1/", "bulk_"),
        "topics": ("topics/", "Topic 7"),
        "entities": ("entities/", "bulk_"),
        "entity": (f"entities/{entity}/", "Topic "),
        "search": (f"search/?q={quote('topic 12')}", "Topic 120"),
        "audit": ("audit/", "reviewer"),
        "audit, one entity": (f"audit/?entity={entity}", "reviewer"),
        "audit, filtered": (f"audit/?axis={AXIS}&action=assignment.approve&actor=earlier_reviewer", "Topic "),
        "requests": ("requests/", "From other tools"),
        "as-of": (f"audit/as-of/?entity={entity}&at={now}", "Topic "),
    }
    decisions: Probes = {"keystroke": partial(_keystroke, site), "sheet commit": partial(_sheet_commit, site)}
    return {name: partial(site.time, *page) for name, page in pages.items()} | decisions


def plain_probes(site: Site, database: Database) -> Probes:
    entity, depth = _landmarks(database)
    queue = "plain/assignment/?zone__exact=candidate&status__exact=active"
    pages = {
        "queue": queue,
        "filtered": f"{queue}&axis__axis_code__exact={AXIS}&node__code__exact=T-7&confidence__lte=0.9",
        "find": f"plain/assignment/?q={entity}",
        "deep": f"{queue}&p={depth // 50 + 1}",
        "keystroke": queue,  # A keystroke is held against the plain admin's first page alone.
    }
    return {name: partial(site.time, path, 'name="_selected_action"') for name, path in pages.items()}


def medians(sites: Mapping[str, Probes], samples: int) -> dict[str, dict[str, float]]:
    """Milliseconds, by site and page. The first site names the pages. An untimed tenth as many requests come first."""
    warm_up = math.ceil(samples / 10)
    times: dict[str, dict[str, list[float]]] = {name: defaultdict(list) for name in sites}
    for page in next(iter(sites.values())):
        for _turn in range(warm_up + samples):
            for name, probes in sites.items():
                if page in probes:
                    times[name][page].append(probes[page]())
    return {name: {page: round(median(taken[warm_up:]), 1) for page, taken in times[name].items()} for name in sites}


def _landmarks(database: Database) -> tuple[str, int]:
    """An entity with an approved assignment, and the row half-way down the queue."""
    (entity,) = database.run(
        "SELECT max(entity_code) FROM governance.axis_assignment WHERE zone = 'approved' AND entity_code < 'c'"
    )
    return quote(entity, safe=":"), database.run(f"SELECT count(*) / 2 {WAITING}")[0]


def _keystroke(site: Site) -> float:
    site.time("review/", 'id="candidate"')
    return site.press_approve()


def _sheet_commit(site: Site) -> float:
    """Commits a sheet on which every fourth row is a no, and gets the next sheet."""
    site.time("review/sheet/", 'id="sheet"', follow=True)
    (address,) = re.findall(r'id="sheet" method="post" action="/admin/(.+?)"', site.text)
    pins = re.findall(r'name="row" value="(.+?)"', site.text)
    approvable = re.findall(r'name="mark-([^"]+)" value="approve" aria-label="Yes">', site.text)
    form: dict[str, object] = {"row": pins, "override": "Read, and right"}
    for place, pin in enumerate(pins):
        key = pin.partition(":")[0]
        form |= {f"mark-{key}": "approve" if place % 4 and key in approvable else "reject", f"why-{key}": "Wrong"}
    return site.time(html.unescape(address), " yes, ", follow=True, data=form)
