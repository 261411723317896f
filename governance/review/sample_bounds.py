"""The exact one-sided bound for a sample drawn without replacement. Integers only, so nothing is rounded."""

from bisect import bisect_left
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil, comb

CONFIDENCE_LEVEL = Fraction(95, 100)


@lru_cache(maxsize=1024)
def lower_bound(population: int, size: int, right: int) -> Fraction:
    """At least this share of the undrawn candidates is right, given `right` right ones among the `size` drawn."""
    if not 0 <= right <= size < population:
        raise ValueError(f"{right} of {size} is not a sample from {population} that leaves a rest.")
    rest = population - size
    fewest = bisect_left(range(rest + 1), True, key=lambda others: _plausible(population, size, right, others))
    return Fraction(fewest, rest)


@lru_cache(maxsize=1024)
def most_wrong(population: int, size: int, target: Decimal) -> int | None:
    """How many of the drawn candidates may be wrong with the bound still at `target`. None if not even none."""
    short = ceil(Fraction(target) * (population - size)) - 1
    if short < 0:
        return size
    failing = bisect_left(range(size + 1), True, key=lambda wrong: _plausible(population, size, size - wrong, short))
    return failing - 1 if failing else None


def _plausible(population: int, size: int, right: int, others: int) -> bool:
    """Whether a set with just `others` right among the undrawn gives a sample this good often enough to believe."""
    good = right + others
    bad = population - good
    ways, term = 0, comb(good, right) * comb(bad, size - right)
    for drawn in range(right, min(size, good) + 1):
        ways += term
        term = term * (good - drawn) * (size - drawn) // ((drawn + 1) * (bad - size + drawn + 1))
    return ways > (1 - CONFIDENCE_LEVEL) * comb(population, size)
