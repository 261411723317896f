"""What stands on a topic: its labels and its entities, counted with a bound."""

from collections.abc import Sequence

from governance.core import sql
from governance.review.selectors import tally
from governance.ui.counts import BOUND, Count

# A request may count this many labels to say how many entities it touches.
MOST_COUNTED = 50_000


def labels(codes: Sequence[str], bound: int = BOUND) -> dict[str, Count]:
    """Empty where the host has no index to count by: the counts are then unknown."""
    if not sql.value(sql.load("topics/label_index")):
        return {}
    found = sql.rows(sql.load("topics/label_counts"), {"codes": list(codes), "most": bound + 1})
    return {row["code"]: Count(min(row["n"], bound), exact=row["n"] <= bound) for row in found}


def entities(code: str) -> int | None:
    """How many have the topic as a label or a proposal. None if there are too many to count."""
    counted = labels([code], MOST_COUNTED).get(code)
    if counted is None or not counted.exact or tally.of_nodes([code])[code].total() > MOST_COUNTED:
        return None
    return int(sql.value(sql.load("topics/entities"), {"code": code}))
