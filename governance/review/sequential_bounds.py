"""A lower bound that holds at every step of a draw without replacement, so a sample may stop whenever it knows.

It is the prior-posterior-ratio confidence sequence of Waudby-Smith and Ramdas, "Confidence sequences for sampling
without replacement" (2020). A count of right candidates is ruled out when a mixture of guesses explains the draws
twenty times better than that count does. By Ville's inequality, that ever happens to the true count in at most one
sample of twenty.
"""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, exp, floor, lgamma, log

from governance.review.sample_bounds import CONFIDENCE_LEVEL
from governance.review.wilson import wilson_interval

MOST_DRAWS = 5000
# A pass must leave this share of the set undrawn, or it saves too little to be worth waiting for.
LEAST_SAVED = Fraction(1, 4)
# The guesses are evenly spaced rates. Those above the target have most of the weight, since they make a pass quick;
# the others only keep the bound of a poor set informative.
GUESSES = 20
WEIGHT_ABOVE_TARGET = 0.95
# Standard errors by which the rate so far may be too low. It is large because the question is asked after every
# decision, and giving up on a good set costs a review of all of it.
BENEFIT_OF_THE_DOUBT = 5


@dataclass(frozen=True)
class SequentialTest:
    """`tuned_for` is the target at the draw. It shapes the guesses, so it must not change afterwards."""

    population: int
    tuned_for: float

    @property
    def most_draws(self) -> int:
        return min(MOST_DRAWS, self.population - ceil(self.population * LEAST_SAVED))

    def lower_bound(self, drawn: int, right: int) -> Fraction:
        """At least this share of the undrawn candidates is right."""
        rest = self.population - drawn
        likeliest = rest * right // drawn if drawn else 0
        fewest = bisect_left(range(likeliest), True, key=lambda others: not self._rules_out(drawn, right, others))
        return Fraction(fewest, rest)

    def passes(self, drawn: int, right: int, target: Fraction) -> bool:
        """The same as `lower_bound(drawn, right) >= target`, in one step."""
        rest = self.population - drawn
        short = ceil(target * rest) - 1
        return short < 0 or (drawn > 0 and short < rest * right // drawn and self._rules_out(drawn, right, short))

    def is_hopeless(self, drawn: int, right: int, target: Fraction) -> bool:
        """Whether no pass would come in time, even if the set is as good as it could plausibly be."""
        _worst, rate = wilson_interval(right, drawn, BENEFIT_OF_THE_DOUBT)
        # The bound is for the rest, so it is best about half-way, before the rest grows small.
        sizes = {self.most_draws, min(self.most_draws, max(drawn, self.population // 2))}
        return not any(self.passes(size, right + ceil((size - drawn) * rate), target) for size in sizes)

    def draws_needed(self, rate: float, target: Fraction) -> int | None:
        """About how many draws a pass takes if this share of the set is right. None if it would come too late."""
        drawn = 1
        while drawn <= self.most_draws:
            if self.passes(drawn, floor(drawn * rate), target):
                return drawn
            drawn += 1 + drawn // 50
        return None

    def _rules_out(self, drawn: int, right: int, others: int) -> bool:
        """Whether the draws rule out that just `others` of the undrawn candidates are right."""
        wrong, good = drawn - right, right + others
        under_this_count = (
            _log_ways(good, right) + _log_ways(self.population - good, wrong) - _log_ways(self.population, drawn)
        )
        terms = [weight + right * if_right + wrong * if_wrong for weight, if_right, if_wrong in self._guesses]
        largest = max(terms)
        under_the_mixture = largest + log(sum(exp(term - largest) for term in terms))
        return under_the_mixture - under_this_count >= -log(1 - CONFIDENCE_LEVEL)

    @cached_property
    def _guesses(self) -> list[tuple[float, float, float]]:
        """The logarithms of each guess's weight, its rate, and one less its rate."""
        steps = [(step + 0.5) / GUESSES for step in range(GUESSES)]
        above = [(WEIGHT_ABOVE_TARGET, self.tuned_for + (1 - self.tuned_for) * step) for step in steps]
        anywhere = [(1 - WEIGHT_ABOVE_TARGET, step) for step in steps]
        return [(log(weight / GUESSES), log(rate), log(1 - rate)) for weight, rate in above + anywhere if rate < 1]


def _log_ways(among: int, taken: int) -> float:
    """The logarithm of the number of ways to take these in order."""
    return lgamma(among + 1) - lgamma(among - taken + 1)
