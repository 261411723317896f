from dataclasses import dataclass

from governance.council.models import Motion


@dataclass(frozen=True)
class Outcome:
    """`saved` is whether anything changed at once. `motion` is the request for what the council must decide."""

    saved: bool = False
    motion: Motion | None = None
