from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from governance.review.sample_bounds import lower_bound, most_wrong

POPULATION = 14


@pytest.mark.parametrize("size", [1, 4, 7, 13])
def test_over_every_possible_draw_the_bound_holds_95_percent_of_the_time_and_none_could_be_higher(size):
    rest = POPULATION - size
    draws = list(combinations(range(POPULATION), size))
    seen = [Counter(sum(item < good for item in draw) for draw in draws) for good in range(POPULATION + 1)]
    for good, counts in enumerate(seen):
        held = sum(
            n for right, n in counts.items() if lower_bound(POPULATION, size, right) <= Fraction(good - right, rest)
        )
        assert held >= 0.95 * len(draws)
    for right in range(size + 1):
        at_the_bound = seen[right + int(lower_bound(POPULATION, size, right) * rest)]
        assert sum(n for other, n in at_the_bound.items() if other >= right) > 0.05 * len(draws)


def test_in_a_large_set_a_perfect_sample_gives_the_binomial_bound():
    assert float(lower_bound(50_000, 59, 59)) == pytest.approx(0.05 ** (1 / 59), abs=1e-4)
    assert (most_wrong(50_000, 58, Decimal("0.95")), most_wrong(50_000, 59, Decimal("0.95"))) == (None, 0)


@given(st.integers(1, 40), st.integers(1, 300), st.decimals(0, 1, places=2))
def test_the_bound_rises_with_each_right_candidate_and_most_wrong_agrees_with_it(size, rest, target):
    by_wrong = [lower_bound(size + rest, size, size - wrong) for wrong in range(size + 1)]
    assert by_wrong == sorted(by_wrong, reverse=True)
    passing = [wrong for wrong, bound in enumerate(by_wrong) if bound >= target]
    assert most_wrong(size + rest, size, target) == max(passing, default=None)
