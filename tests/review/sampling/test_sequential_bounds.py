"""The sequential bound's error and cost. `pytest -s` prints the documented figures."""

import random
from collections import defaultdict
from fractions import Fraction
from functools import cache

import pytest

from governance.review.sequential_bounds import SequentialTest

TARGET = Fraction(9, 10)


def simulate(population, good, runs, *, gives_up):
    """How many decisions each seeded sample took, and whether it passed."""
    test, chance = SequentialTest(population, float(TARGET)), random.Random(0)
    passes = cache(lambda drawn, right: test.passes(drawn, right, TARGET))
    is_hopeless = cache(lambda drawn, right: gives_up and test.is_hopeless(drawn, right, TARGET))
    for _run in range(runs):
        drawn = right = 0
        while not (passes(drawn, right) or is_hopeless(drawn, right) or drawn == test.most_draws):
            right += chance.random() * (population - drawn) < good - right
            drawn += 1
        yield drawn, passes(drawn, right)


@pytest.mark.parametrize(("good", "most"), [(9700, 130), (9500, 270), (9300, 900)])
def test_a_good_set_passes_after_few_decisions(good, most):
    runs = list(simulate(10_000, good, 1000, gives_up=True))
    # A sample that gives up saves nothing: the whole set must then be reviewed.
    mean = sum(drawn if passed else 10_000 for drawn, passed in runs) / len(runs)
    print(f"\n{good / 100:.0f}% right: {mean:.0f} decisions; {sum(passed for _, passed in runs)} of {len(runs)} passed")
    assert mean <= most


def test_a_set_just_below_its_target_rarely_passes_even_if_the_reviewer_never_gives_up():
    runs = list(simulate(2000, 1799, 2000, gives_up=False))
    share = sum(passed for _drawn, passed in runs) / len(runs)
    print(f"\n1,799 of 2,000 right: {share:.2%} passed")
    assert 0 < share <= 0.05


@pytest.mark.parametrize(("population", "target"), [(40, "0.5"), (300, "0.7"), (300, "0.9"), (600, "0.95")])
def test_over_every_order_of_draws_the_best_stopping_rule_passes_a_short_set_at_most_one_time_in_twenty(
    population, target
):
    test, good = SequentialTest(population, float(target)), int(Fraction(target) * population) - 1
    still_open, passed = {0: 1.0}, 0.0
    for drawn in range(1, population):
        following = defaultdict(float)
        for right, chance in still_open.items():
            if_right = (good - right) / (population - drawn + 1)
            following[right + 1] += chance * if_right
            following[right] += chance * (1 - if_right)
        possible = {right: chance for right, chance in following.items() if chance > 0}
        still_open = {right: p for right, p in possible.items() if not test.passes(drawn, right, Fraction(target))}
        passed += sum(possible.values()) - sum(still_open.values())
    assert 0 < passed <= 0.05


def test_a_poor_set_is_given_up_early():
    runs = list(simulate(10_000, 7000, 200, gives_up=True))
    assert not any(passed for _drawn, passed in runs)
    assert sum(drawn for drawn, _passed in runs) / len(runs) < 60


def test_the_bound_agrees_with_the_pass_and_never_gains_from_a_wrong_mark():
    test = SequentialTest(500, 0.9)
    for drawn in (0, 1, 5, 40, 120, 375):
        bounds = [test.lower_bound(drawn, right) for right in range(drawn + 1)]
        assert bounds == sorted(bounds)
        for target in (Fraction(6, 10), TARGET):
            assert [bound >= target for bound in bounds] == [test.passes(drawn, k, target) for k in range(drawn + 1)]
