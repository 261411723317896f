"""Changes to the registry are rare and read across axes, rules and facets, so they run one at a time."""

from django.utils.translation import gettext as _

from governance.core import locks
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.text import is_storable
from governance.files.problems import excerpt
from governance.registry.models import Axis, CoverageRule


def lock_registry() -> None:
    locks.lock(Lock.REGISTRY)


def find_axis(code: str) -> Axis:
    if is_storable(code) and (axis := Axis.objects.filter(pk=code).first()):
        return axis
    raise Refusal(_("There is no axis %(axis)s.") % {"axis": excerpt(code)}, field="axis")


def find_rule(code: str) -> CoverageRule:
    if rule := CoverageRule.objects.filter(pk=code).first():
        return rule
    raise Refusal(_("There is no coverage rule %(rule)s.") % {"rule": code})


def lock_axis(code: str) -> Axis:
    """The row is locked too, because other programs write it without the console's locks."""
    lock_registry()
    locks.lock_axes([code], exclusive=True)
    return Axis.objects.select_for_update(no_key=True).filter(pk=code).first() or find_axis(code)


def lock_rule(code: str) -> CoverageRule:
    lock_registry()
    locks.lock_axes(Axis.objects.filter(coverage_rule_ref=code).values_list("pk", flat=True), exclusive=True)
    return CoverageRule.objects.select_for_update(no_key=True).filter(pk=code).first() or find_rule(code)
