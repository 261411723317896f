"""How often reviewers approved candidates like these: the same proposer, axis and tenth of confidence.

Only decisions on rows that someone saw count, so a blind batch never vouches for the next one. An approval that
was retracted counts against. The counts come from a tally that triggers keep, whatever the number of assignments.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

from governance.core import sql
from governance.core.reads import Read

# With fewer decisions, the 95% interval of a rate can be more than 40 points wide.
ENOUGH = 20


@dataclass(frozen=True)
class Rate:
    """`rows` of those asked about are in this group. `band` is 0 to 9, or -1 for no confidence."""

    proposer: str
    axis_code: str
    band: int
    rows: int
    approved: int
    reviewed: int

    @property
    def share(self) -> float | None:
        """None until there are enough decisions to say."""
        return self.approved / self.reviewed if self.reviewed >= ENOUGH else None

    @property
    def limits(self) -> tuple[Decimal, Decimal] | None:
        return (Decimal(self.band) / 10, Decimal(self.band + 1) / 10) if self.band >= 0 else None


def read_rates(ids: Sequence[UUID]) -> Read[list[Rate]]:
    """One rate for each group that these assignments fall in, the largest group first."""
    return Read(sql.load("review/approval_rates"), {"ids": sql.array(ids)}, lambda rows: [Rate(**row) for row in rows])


def of_rows(ids: Sequence[UUID]) -> list[Rate]:
    return read_rates(ids).alone()
