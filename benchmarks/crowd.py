"""Sixteen reviewers at the review screen: first by themselves, and then during an import into their axis."""

import math
import random
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import orjson

from benchmarks import data
from benchmarks.cluster import Database
from benchmarks.data import Size
from benchmarks.stages import CONSOLE, say
from benchmarks.web import Site, serving

REVIEWERS = [f"reviewer_{number}" for number in range(1, 17)]
SERVER_WORKERS = 2  # The default of `serve`.
# The shortest and longest look at a card, before its key is pressed.
READING_SECONDS = (0.5, 2.0)
WARM_UP_SECONDS, QUIET_SECONDS = 4, 25
MOST_KEYSTROKES = 300  # For one reviewer, in one round.
NEW_LINES, REVISED_LINES = 200_000, 50_000

SOME_WAITING = """
SELECT json_build_object('entity_collection', entity_collection, 'entity_code', entity_code, 'node_ref', node_ref,
                         'created_by', created_by, 'confidence', confidence)
FROM governance.axis_assignment WHERE zone = 'candidate' AND status = 'active' ORDER BY id LIMIT %s
"""


def measure(database: Database, size: Size, folder: Path) -> dict[str, Any]:
    """The keystrokes' times in each round. It leaves the imported candidates in the database."""
    say(f"{len(REVIEWERS)} reviewers, without and with an import")
    file = folder / "rerun.jsonl"
    with file.open("wb") as lines:
        lines.writelines(orjson.dumps(row, option=orjson.OPT_APPEND_NEWLINE) for row in _rerun(database, size))
    database.job(CONSOLE, "add_reviewers", names=REVIEWERS)
    database.settle()
    command = ["import_candidates", file, "--axis", data.AXIS]
    with serving(database, workers=SERVER_WORKERS) as server, ExitStack() as sessions:
        sites = [Site(server.port) for _name in REVIEWERS]
        for site, name in zip(sites, REVIEWERS, strict=True):
            sessions.enter_context(closing(site.session))
            # The server closes an idle connection after about one look at a card. A browser would send again.
            site.session.headers["Connection"] = "close"
            site.sign_in(name)
        _review_during(partial(time.sleep, WARM_UP_SECONDS), sites)
        quiet = _review_during(partial(time.sleep, QUIET_SECONDS), sites)
        importing = _review_during(partial(database.job, CONSOLE, "command", arguments=command), sites)
    file.unlink()
    return {"lines": size.of(NEW_LINES) + size.of(REVISED_LINES), "quiet": quiet, "importing": importing}


def _rerun(database: Database, size: Size) -> Iterator[dict[str, Any]]:
    """A model's next run. It revises candidates all through the queue, and a quarter of its new ones go to the top."""
    chance, samples = random.Random(2), data.candidates(size)
    for waiting in database.run(SOME_WAITING, [size.of(REVISED_LINES)]):
        yield next(samples) | waiting | {"match_score": round(chance.random(), 4)}
    # An entity has two candidates, so those past this number have none.
    (last_used,) = database.run("SELECT count(*) / 2 + 1 FROM governance.axis_assignment")
    for number, sample in enumerate(islice(samples, size.of(NEW_LINES))):
        code = data.bulk_code(last_used + 1 + number // 2)
        entity = {"entity_collection": code.partition("::")[0], "entity_code": code}
        yield sample | entity | {"confidence": 1 if chance.random() < 0.25 else sample["confidence"]}


def _review_during(work: Callable[[], object], sites: list[Site]) -> dict[str, float]:
    """Everybody reviews for as long as `work` lasts. A refused keystroke counts as one that never ended."""
    done, started = threading.Event(), time.perf_counter()
    with ThreadPoolExecutor(len(sites)) as threads:
        sittings = [threads.submit(_review, site, random.Random(seed), done) for seed, site in enumerate(sites)]
        try:
            work()
        finally:
            done.set()
        times = sorted(taken for sitting in sittings for taken in sitting.result())
    if not times:
        raise RuntimeError("The round ended before the first keystroke.")
    return {
        "seconds": round(time.perf_counter() - started, 1),
        "keystrokes": len(times),
        "refused": times.count(math.inf),
        "median_ms": round(times[len(times) // 2], 1),
        "p95_ms": round(times[math.ceil(0.95 * len(times)) - 1], 1),
    }


def _review(site: Site, chance: random.Random, done: threading.Event) -> list[float]:
    """Approves card after card, and loads the screen again after a refusal. Gives each keystroke's milliseconds."""
    times: list[float] = []
    site.time("review/", 'id="candidate"')
    while len(times) < MOST_KEYSTROKES and not done.wait(chance.uniform(*READING_SECONDS)):
        try:
            times.append(site.press_approve())
        except RuntimeError:
            times.append(math.inf)
            site.time("review/", 'id="candidate"')
    return times
