"""Turns typed text into one topic of an axis. `ui.pickers` does the same for a code of any kind.

Only a whole code, name or synonym resolves, and only with the accents that were typed. Anything looser is
offered as a choice.
"""

from dataclasses import dataclass

from governance.core.text import made_storable
from governance.host.models import Node
from governance.host.selectors import nodes

MOST_CHOICES = 9


@dataclass(frozen=True)
class Resolution:
    """`match` is the one topic that the text names. `choices` are the nearest, best first."""

    match: Node | None
    choices: list[Node]


def topic(
    text: str, *, facet_code: str | None = None, active_only: bool = True, limit: int = MOST_CHOICES
) -> Resolution:
    """An exact code wins over another topic's name, and a name over a synonym."""
    text = made_storable(text).strip()
    found = nodes.search(text, facet_code=facet_code, active_only=active_only, limit=max(limit, nodes.LOOKALIKES))
    named = [node for node in found if node.code == text] or [node for node in found if nodes.is_called(node, text)]
    named = named or [node for node in found if nodes.is_also_called(node, text)]
    return Resolution(named[0] if len(named) == 1 else None, found[:limit])
