"""How each proposer's candidates fared, and how many decisions were made, from the tallies that triggers keep."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from statistics import NormalDist

from django.utils import timezone

from governance.core import sql
from governance.review.wilson import wilson_interval

UNSCORED = -1
BANDS = 10
Z = NormalDist().inv_cdf(0.975)


@dataclass
class Record:
    """Decisions on some candidates. `approved` includes those that were `retracted` later."""

    approved: int = 0
    rejected: int = 0
    retracted: int = 0
    confidence_sum: Decimal = Decimal(0)

    def add(self, outcome: str, count: int, confidence_sum: Decimal) -> None:
        self.approved += count if outcome != "rejected" else 0
        self.rejected += count if outcome == "rejected" else 0
        self.retracted += count if outcome == "retracted" else 0
        self.confidence_sum += confidence_sum

    @property
    def reviewed(self) -> int:
        return self.approved + self.rejected

    @property
    def rate(self) -> float:
        return self.approved / self.reviewed

    @property
    def mean_confidence(self) -> float:
        return float(self.confidence_sum / self.reviewed)

    @property
    def interval(self) -> tuple[float, float]:
        """A 95% interval for the rate."""
        return wilson_interval(self.approved, self.reviewed, Z)


@dataclass
class Quality:
    """`single` and `bands` hold the candidates that were reviewed one at a time.

    Sheets have their own pair, and the `seen` pair holds both kinds.
    """

    proposer: str
    axis_code: str
    bands: dict[int, Record] = field(default_factory=lambda: defaultdict(Record))
    single: Record = field(default_factory=Record)
    batch: Record = field(default_factory=Record)
    sheet_bands: dict[int, Record] = field(default_factory=lambda: defaultdict(Record))
    sheet: Record = field(default_factory=Record)
    seen_bands: dict[int, Record] = field(default_factory=lambda: defaultdict(Record))
    seen: Record = field(default_factory=Record)

    def records_of(self, mode: str, band: int) -> list[Record]:
        """Those that count a decision of this kind."""
        if mode == "single":
            return [self.single, self.bands[band], self.seen, self.seen_bands[band]]
        if mode == "sheet":
            return [self.sheet, self.sheet_bands[band], self.seen, self.seen_bands[band]]
        return [self.batch]


def by_proposer(*, proposer: str | None = None, axis_code: str | None = None) -> list[Quality]:
    """The most reviewed first."""
    found: dict[tuple[str, str], Quality] = {}
    for row in sql.rows(sql.load("assurance/quality/bands"), {"proposer": proposer, "axis": axis_code}):
        key = row["proposer"], row["axis_code"]
        quality = found.setdefault(key, Quality(*key))
        for record in quality.records_of(row["review_mode"], row["band"]):
            record.add(row["outcome"], row["n"], row["confidence_sum"])
    return sorted(found.values(), key=lambda quality: -quality.seen.reviewed)


def limits(band: int) -> tuple[Decimal, Decimal]:
    """The lowest and highest confidence in a band, at the four places that are stored."""
    return Decimal(band) / BANDS, Decimal(band + 1) / BANDS - (Decimal("0.0001") if band < BANDS - 1 else 0)


def decisions_per_day(days: int) -> dict[date, Counter[str]]:
    """Assignments approved, rejected and retracted on each of the last days, in the reader's time zone."""
    first = timezone.localdate() - timedelta(days=days - 1)
    found: dict[date, Counter[str]] = {first + timedelta(days=offset): Counter() for offset in range(days)}
    starts = [timezone.make_aware(datetime.combine(first + timedelta(days=n), time.min)) for n in range(days + 1)]
    for row in sql.rows(sql.load("assurance/quality/days"), {"starts": starts, "from": starts[0], "to": starts[-1]}):
        found[first + timedelta(days=row["day"] - 1)][row["outcome"]] = row["n"]
    return found
