"""What a search finds."""

from dataclasses import dataclass
from typing import Any

from governance.council.models import Motion
from governance.host.models import Request
from governance.registry.choices import Status
from governance.topics.models import State

STATES = {value.lower(): label for kind in (State, Status, Request.Status) for value, label in kind.choices}
STATES[Request.Status.PENDING] = Motion.Outcome.OPEN.label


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

    @property
    def state_label(self) -> Any:
        """A state that only the host knows stays as it is."""
        return STATES.get(self.state.lower(), self.state)


@dataclass(frozen=True)
class Group:
    """`more` means that it stopped at its limit of hits, and `cut_short` that it ran out of time."""

    label: Any
    hits: list[Hit]
    more: bool = False
    cut_short: bool = False
