"""Times pages on several sites. The sites take turns, so that drift in the machine hits them alike."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from statistics import median, median_low
from typing import Any, NamedTuple

from benchmarks.web import Site

SAMPLES = 25
# The plain admin takes seconds for a page, so it is asked at every third turn.
TURNS_APART = {"plain": 3}
# A table's row, a list's item or a note.
ROW = re.compile(r'<(?:tr|li)[\s>]|class="remark"')


class Timing(NamedTuple):
    milliseconds: float
    rows: int


Probes = dict[str, Callable[[], Timing]]


def fetch(site: Site, path: str, expect: str, row: re.Pattern[str] = ROW) -> Timing:
    milliseconds = site.time(path, expect)
    return Timing(milliseconds, len(row.findall(site.text)))


def medians(sites: Mapping[str, Probes], samples: int) -> dict[str, dict[str, Any]]:
    """Milliseconds, by site and page. The first site names the pages.

    Beside the sites, `rows` has the rows that each page showed on each, and `failed` says why a page has no times.
    """
    found: dict[str, dict[str, Any]] = {name: {} for name in (*sites, "rows", "failed")}
    for page in next(iter(sites.values())):
        try:
            timings = _in_turn({name: probes[page] for name, probes in sites.items() if page in probes}, samples)
        except Exception as error:
            found["failed"][page] = repr(error)
            continue
        for name, taken in timings.items():
            found[name][page] = round(median(timing.milliseconds for timing in taken), 1)
        found["rows"][page] = {name: median_low(timing.rows for timing in taken) for name, taken in timings.items()}
    return found


def _in_turn(probes: Probes, samples: int) -> dict[str, list[Timing]]:
    """An untimed tenth as many turns come first."""
    timings = defaultdict(list)
    for turn in range(-math.ceil(samples / 10), samples):
        for name, probe in probes.items():
            if turn == -1 or turn % TURNS_APART.get(name, 1) == 0:
                timing = probe()
                if turn >= 0:
                    timings[name].append(timing)
    return timings
