"""What a search finds."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Hit:
    """`note` says how it was reached, where that is not plain. `state` shows as a badge."""

    kind: Any
    url: str
    name: str
    code: str = ""
    state: str = ""
    note: str = ""
    broken: bool = False


@dataclass(frozen=True)
class Group:
    """`more` means that it stopped at its limit of hits, and `cut_short` that it ran out of time."""

    label: Any
    hits: list[Hit]
    more: bool = False
    cut_short: bool = False
