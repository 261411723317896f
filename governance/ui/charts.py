"""Charts drawn on the server as SVG. A page that shows one links `ui/charts.css`.

Colour comes from classes, since the Content-Security-Policy forbids style attributes. Every mark
has a text, and the page gives the same figures as a table.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string
from django.utils import formats
from django.utils.safestring import SafeString

WIDTH, HEIGHT = 560, 240
LEFT, RIGHT, TOP, BOTTOM = 56, 548, 12, 200
MOST_LABELS = 7
# Of a letter, at the larger size that a phone gives the labels.
LETTER_WIDTH = 11


@dataclass(frozen=True)
class Part:
    """`tone` is "good", "waiting", "bad", "other" or "none"."""

    label: Any
    value: int
    tone: str
    url: str = ""


@dataclass(frozen=True)
class Column:
    label: str
    parts: Sequence[Part]


@dataclass(frozen=True)
class Point:
    """A rate `y` and its interval, observed where `x` was predicted. All are between 0 and 1."""

    text: str
    x: float
    y: float
    low: float
    high: float
    url: str = ""


def percent(fraction: float, places: int = 0) -> str:
    """Rounds down, so that 100% is everything and a lower bound stays one."""
    scale = 10**places
    return f"{formats.number_format(math.floor(fraction * 100 * scale + 1e-9) / scale, places)}%"


def shares(parts: Sequence[Part]) -> SafeString:
    """One bar divided among the parts, with the first one's share in words."""
    whole, start, marks = sum(part.value for part in parts) or 1, 0.0, []
    for part in parts:
        width = 100 * part.value / whole
        marks.append({"x": round(start, 2), "width": round(width, 2), "tone": part.tone})
        start += width
    return render_to_string("ui/charts/shares.html", {"marks": marks, "share": percent(parts[0].value / whole)})


def columns(title: Any, stacks: Sequence[Column]) -> SafeString:
    """Stacked columns. Each column has the same parts in the same order."""
    step = _step(max((sum(part.value for part in stack.parts) for stack in stacks), default=0))
    slot = (RIGHT - LEFT) / max(len(stacks), 1)
    widest = LETTER_WIDTH * max((len(stack.label) + 1 for stack in stacks), default=0)
    every = math.ceil(max(len(stacks) / MOST_LABELS, widest / slot))
    marks, labels = [], []
    for index, stack in enumerate(stacks):
        left, base = LEFT + slot * index, float(BOTTOM)
        for part in (part for part in stack.parts if part.value):
            height = max(1.0, (BOTTOM - TOP) * part.value / (4 * step))
            base -= height
            box = {"x": left + slot * 0.15, "y": base, "width": slot * 0.7, "height": height}
            marks.append({"part": part, "column": stack.label} | {name: round(size, 1) for name, size in box.items()})
        if (len(stacks) - 1 - index) % every == 0:
            labels.append((round(left + slot / 2), stack.label))
    ticks = [(_y(index / 4), formats.number_format(index * step, force_grouping=True)) for index in range(5)]
    context = {"marks": marks, "legend": stacks[0].parts if stacks else []}
    return _draw("columns", title, labels, ticks, context)


def calibration(title: Any, points: Sequence[Point], *, x_label: Any, diagonal_label: Any) -> SafeString:
    """Observed rates against predicted ones. A point below the diagonal was over-confident."""
    marks = [{"point": p, "x": _x(p.x), "y": _y(p.y), "low": _y(p.low), "high": _y(p.high)} for p in points]
    labels = [(_x(index / 5), formats.number_format(index / 5, 2)) for index in range(6)]
    ticks = [(_y(index / 4), percent(index / 4)) for index in range(5)]
    return _draw("calibration", title, labels, ticks, {"marks": marks, "x_label": x_label, "diagonal": diagonal_label})


def _draw(kind: str, title: Any, labels: list[Any], ticks: list[Any], context: dict[str, Any]) -> SafeString:
    frame = {"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM}
    shared = {"title": title, "frame": frame, "labels": labels, "ticks": ticks}
    return render_to_string(f"ui/charts/{kind}.html", shared | context)


def _step(highest: int) -> int:
    """The smallest round number of which four reach `highest`."""
    scale = 10 ** (len(str(max(highest // 4, 1))) - 1)
    return int(next(scale * factor for factor in (1, 2, 3, 5, 10, 20) if 4 * scale * factor >= highest))


def _x(fraction: float) -> int:
    return round(LEFT + (RIGHT - LEFT) * fraction)


def _y(fraction: float) -> int:
    return round(BOTTOM - (BOTTOM - TOP) * fraction)
