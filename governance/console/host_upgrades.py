"""The changes to the host that an operator can ask for by name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from governance.explorer.selectors import repointing as repointing_plans
from governance.explorer.services import repointing
from governance.identity.additions import UPGRADES
from governance.identity.selectors import axis_collection as collection_plans
from governance.identity.selectors.upgrades import Plan, plan
from governance.identity.services import axis_collection, upgrades


@dataclass(frozen=True)
class HostUpgrade:
    """`apply` and `roll_back` take the actor. `applied` and `rolled_back` word one of their changes."""

    plan: Callable[[], Plan]
    apply: Callable[..., Plan]
    roll_back: Callable[..., Plan]
    applied: Any
    rolled_back: Any


def _additions(name: str) -> HostUpgrade:
    return HostUpgrade(
        partial(plan, name),
        partial(upgrades.apply, name=name),
        partial(upgrades.roll_back, name=name),
        _("Added %(name)s."),
        _("Removed %(name)s."),
    )


HOST_UPGRADES = {name: _additions(name) for name in UPGRADES} | {
    repointing.NAME: HostUpgrade(
        repointing_plans.plan,
        repointing.apply,
        repointing.roll_back,
        _("%(name)s now reads the console's contract."),
        _("%(name)s has its earlier definition again."),
    ),
    axis_collection.NAME: HostUpgrade(
        collection_plans.plan,
        axis_collection.apply,
        axis_collection.roll_back,
        _("Entered %(name)s in collection_registry."),
        "",
    ),
}
