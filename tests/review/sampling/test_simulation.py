"""Draws from real proposals, with the cataloguers' topics as the reviewer. `pytest -s` prints the documented table."""

import csv
import json
import random
from fractions import Fraction
from math import comb

from governance.review.sample_bounds import lower_bound
from governance.review.services.samples import pick
from tests.support import needs

DRAWS = 5000
TARGETS = (Fraction(6, 10), Fraction(7, 10))


def judged(least):
    """Whether each candidate with provenance and at least this confidence is right."""
    with needs.shared("archaeology/truth.csv").open(encoding="utf-8") as file:
        truth = {(row["entity_code"], row["node_ref"]) for row in csv.DictReader(file)}
    rows = map(json.loads, needs.shared("archaeology/candidates.jsonl").read_text("utf-8").splitlines())
    return [
        (row["entity_code"], row["node_ref"]) in truth
        for row in rows
        if row.get("provenance") and row["confidence"] >= least
    ]


def simulate(is_right, size):
    """The share of draws whose bound held, and the share that passed each target."""
    chance, population, good = random.Random(0), len(is_right), sum(is_right)
    rights = [sum(is_right[index] for index in pick(range(population), size, chance)) for _ in range(DRAWS)]
    bounds = [lower_bound(population, size, right) for right in rights]
    held = sum(bound <= Fraction(good - right, population - size) for bound, right in zip(bounds, rights, strict=True))
    return held / DRAWS, [sum(bound >= target for bound in bounds) / DRAWS for target in TARGETS]


def chance_of_holding(is_right, size):
    """Over every possible draw, so with no simulation error."""
    population, good = len(is_right), sum(is_right)
    ways = sum(
        comb(good, right) * comb(population - good, size - right)
        for right in range(size + 1)
        if lower_bound(population, size, right) <= Fraction(good - right, population - size)
    )
    return ways / comb(population, size)


def test_the_bound_holds_in_at_least_95_percent_of_draws():
    print("\n| Set | Size | Bound held | Exactly | Passes 0.6 | Saved at 0.6 | Passes 0.7 | Saved at 0.7 |")
    for least in (0.7, 0.9):
        is_right = judged(least)
        for size in (50, 100, 200):
            held, passed = simulate(is_right, size)
            cells = " | ".join(f"{share:.1%} | {share * (len(is_right) - size):.0f}" for share in passed)
            exactly, named = chance_of_holding(is_right, size), f"{sum(is_right)} of {len(is_right)} right"
            print(f"| {least:.2f} or more: {named} | {size} | {held:.2%} | {exactly:.2%} | {cells} |")
            assert min(held, exactly) >= 0.95


def test_a_set_below_the_target_passes_in_at_most_5_percent_of_draws():
    is_right = judged(0.5)
    assert sum(is_right) / len(is_right) < TARGETS[1]
    assert simulate(is_right, 100)[1][1] <= 0.05
