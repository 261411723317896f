"""Opt-in changes to the host's own tables."""

from governance.identity.upgrades.additions import UPGRADES
from governance.identity.upgrades.services import Plan, apply, plan, roll_back

__all__ = ["UPGRADES", "Plan", "apply", "plan", "roll_back"]
