"""What the council decides about axes and coverage rules."""

from governance.registry.changes.edits import AmendAxis
from governance.registry.changes.lifecycle import ActivateAxis, DeprecateAxis, RetireAxis
from governance.registry.changes.rules import AmendRule

__all__ = ["ActivateAxis", "AmendAxis", "AmendRule", "DeprecateAxis", "RetireAxis"]
