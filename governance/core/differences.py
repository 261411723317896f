"""One value before and after a change, as requests, forms and the history show it."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Difference:
    """`before` is None for something added, and `after` for something removed."""

    label: str
    before: Any
    after: Any
