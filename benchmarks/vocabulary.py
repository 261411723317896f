"""Times the topic pages straight after a large vocabulary is voted in, against a hundredth of it."""

import csv
import random
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from benchmarks import timing
from benchmarks.cluster import Database
from benchmarks.data import AXIS
from benchmarks.stages import CONSOLE, say
from benchmarks.web import Site, serving

TOPICS = 50_000
LEVELS = 10
ROOTS = 20
SYLLABLES = [
    start + end
    for start in ["b", "c", "d", "đ", "g", "h", "kh", "l", "m", "n", "ng", "ph", "qu", "s", "t", "th", "tr", "v", "x"]
    for end in ["a", "an", "ăng", "âm", "e", "ên", "i", "inh", "o", "ôi", "ơn", "u", "ương"]
]
# What the host's statistics know of the taxonomy stays as it was before the import.
STALE_STATISTICS = "ALTER TABLE taxonomy SET (autovacuum_enabled = false); ANALYZE taxonomy"


def write_vocabulary(path: Path, count: int) -> dict[str, str]:
    """Each level is the same number of times wider than the one above. Gives the last, deepest topic."""
    chance, growth = random.Random(1), 1.0
    while sum(ROOTS * growth**level for level in range(LEVELS)) < count:
        growth += 0.001
    rows: list[dict[str, str]] = []
    above = [""]
    for level in range(LEVELS):
        start = len(rows)
        for place in range(count - start if level == LEVELS - 1 else int(ROOTS * growth**level)):
            name, english, synonym = (" ".join(chance.choices(SYLLABLES, k=3)) for _text in range(3))
            code, parent = f"V-{len(rows) + 1}", above[place % len(above)]
            rows.append({"code": code, "name": name, "name_en": f"On {english}", "parent": parent, "synonyms": synonym})
        above = [row["code"] for row in rows[start:]]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return rows[-1]


def probes(site: Site, database: Database, deepest: dict[str, str]) -> timing.Probes:
    (request,) = database.run("SELECT code FROM approval_requests WHERE request_type = 'topic_register'")
    code, picker = deepest["code"], "topics/suggestions/?facet=FAC-08&q="
    wanted = {
        "tree": ("topics/", "Official topics"),
        "tree, searched": (f"topics/?q={quote(deepest['name'])}", code),
        "topic, a root": ("topics/code/V-1/", "Topics under it"),
        "topic, ten levels down": (f"topics/code/{code}/", deepest["synonyms"]),
        "topic queue": ("topics/queue/", "No topic waits"),
        "picker, two letters": (f"{picker}th", '"code"'),
        "picker, one word": (picker + quote(deepest["name"].split()[0]), '"code"'),
        "picker, a synonym": (picker + quote(deepest["synonyms"]), code),
        "request": (f"requests/{request}/", "topics official"),
        "explorer, list of axes": ("explore/", AXIS),
        "explorer, axis": (f"explore/{AXIS}/", "V-1"),
        "explorer, ten levels down": (f"explore/{AXIS}/{code}/", deepest["name_en"]),
    }
    return {name: partial(timing.fetch, site, *page) for name, page in wanted.items()}


def measure(server: Database, folder: Path, scale: float, samples: int) -> dict[str, Any]:
    """Nothing vacuums or analyses the host's tables between the vote and the pages."""
    empty = server.create("vocabulary")
    empty.job(CONSOLE, "create_host")
    empty.run_file("host", {"units": 1})
    empty.job(CONSOLE, "set_up")
    empty.job(CONSOLE, "seat_council")
    empty.run(STALE_STATISTICS)
    counts = {"small": TOPICS // 100, "large": max(round(TOPICS * min(scale, 1)), TOPICS // 100)}
    databases, deepest, costs = {}, {}, {}
    for size, count in counts.items():
        say(f"voting in {count:,} topics")
        database = databases[size] = server.create(f"vocabulary_{size}", empty.name)
        path = folder / "vocabulary.csv"
        deepest[size] = write_vocabulary(path, count)
        costs[size] = {
            "import": database.job(CONSOLE, "command", arguments=["import_nodes", path, "--axis", AXIS]),
            "vote": database.job(CONSOLE, "pass_request"),
        }
    with serving(databases["small"]) as small, serving(databases["large"]) as large:
        sites = {"large": large, "small": small}
        times = timing.medians(
            {size: probes(site, databases[size], deepest[size]) for size, site in sites.items()}, samples
        )
    return {"topics": counts, "costs": costs, "pages_ms": times}
