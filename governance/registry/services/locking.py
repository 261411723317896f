"""Changes to the registry are rare and read across axes, rules and facets, so they run one at a time."""

from governance.core import locks
from governance.core.locks import Lock
from governance.registry.models import Axis, CoverageRule
from governance.registry.selectors.lookup import find_axis, find_rule


def lock_registry() -> None:
    locks.lock(Lock.REGISTRY)


def lock_axis(code: str) -> Axis:
    """The row is locked too, because other programs write it without the console's locks."""
    lock_registry()
    locks.lock_axes([code], exclusive=True)
    return Axis.objects.select_for_update(no_key=True).filter(pk=code).first() or find_axis(code)


def lock_rule(code: str) -> CoverageRule:
    lock_registry()
    locks.lock_axes(Axis.objects.filter(coverage_rule_ref=code).values_list("pk", flat=True), exclusive=True)
    return CoverageRule.objects.select_for_update(no_key=True).filter(pk=code).first() or find_rule(code)
