"""The set that a sample would be drawn from: the filtered candidates that a batch could approve."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from django.contrib.auth.models import User
from django.contrib.humanize.templatetags.humanize import intcomma
from django.db.models import Exists, OuterRef
from django.http import QueryDict
from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal
from governance.review.filters import AssignmentFilter
from governance.review.limits import LARGEST_BATCH
from governance.review.models import Assignment, SampleMember
from governance.review.models.assignment import WAITING
from governance.review.selectors import approval_rates
from governance.review.selectors.assessment import Blocker, Decision, Verdict, assess
from governance.review.sequential_bounds import SequentialTest

SAMPLED_BEFORE = "sampled_before"


@dataclass(frozen=True)
class Frame:
    """`left_out` counts the matching candidates that are not in the set, by cause."""

    filters: AssignmentFilter
    rows: list[Verdict]
    left_out: dict[str, int]
    earlier_samples: list[int]

    @property
    def axis_codes(self) -> list[str]:
        return sorted({row.axis_code for row in self.rows})


def frame(reviewer: User, query: str) -> Frame:
    """`query` holds the assignment list's filters, as a query string. It only reads."""
    filters = AssignmentFilter(QueryDict(query), Assignment.objects.filter(WAITING)).checked()
    claim = SampleMember.objects.filter(entity_code=OuterRef("entity_code"), node_code=OuterRef("node"))
    matching = filters.qs.order_by()
    ids = list(matching.exclude(Exists(claim)).values_list("pk", flat=True)[: LARGEST_BATCH + 1])
    if len(ids) > LARGEST_BATCH:
        raise Refusal(
            _("A sample's set holds at most %(most)s candidates. Narrow the filter.")
            % {"most": intcomma(LARGEST_BATCH)}
        )
    spent = matching.filter(Exists(claim)).annotate(sample=claim.values("sample"))
    earlier = list(spent.values_list("sample", flat=True)[:LARGEST_BATCH])
    rows = assess(reviewer=reviewer, decision=Decision.APPROVE, ids=ids)
    left_out = Counter(row.blocker for row in rows if row.blocker) + Counter({SAMPLED_BEFORE: len(earlier)})
    return Frame(filters, [row for row in rows if not row.blocker], dict(left_out), sorted(set(earlier)))


def target_of(axis_codes: Iterable[str]) -> Decimal | None:
    """The highest of these axes' precision targets, as their coverage rules stand. None if one has no rule."""
    statement = "SELECT precision_target FROM governance.axis_rules WHERE axis_code = ANY (%s::text[])"
    targets = sql.column(statement, [list(axis_codes)])
    return None if None in targets else max(targets, default=None)


@dataclass(frozen=True)
class Cost:
    """The decisions that a sequential sample takes if this share of the set is right. None if it would not pass."""

    rate: float
    decisions: int | None
    is_observed: bool


def costs(frame: Frame, target: Decimal) -> list[Cost]:
    """For a few shares above the target, and for the share that such candidates have had. Empty if none could pass."""
    test = SequentialTest(len(frame.rows), float(target))
    if len(frame.rows) < 2 or test.is_hopeless(0, 0, Fraction(target)):
        return []
    rates = {float(target + (1 - target) * Decimal(step)): False for step in ("1", "0.7", "0.5", "0.3")}
    known = [rate for rate in approval_rates.of_rows([row.id for row in frame.rows]) if rate.share is not None]
    if 2 * (covered := sum(rate.rows for rate in known)) >= len(frame.rows):
        rates[sum(rate.rows * (rate.share or 0) for rate in known) / covered] = True
    return [
        Cost(rate, test.draws_needed(rate, Fraction(target)), is_observed)
        for rate, is_observed in sorted(rates.items(), reverse=True)
    ]


def reasons(left_out: dict[str, int]) -> list[tuple[str, int]]:
    earlier = _("It was in the set of an earlier sample. No candidate is sampled twice.")
    texts = {SAMPLED_BEFORE: earlier, **dict(Blocker.choices)}
    return [(str(texts.get(why, why)), count) for why, count in Counter(left_out).most_common()]
