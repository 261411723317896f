"""Every change to the registry. One that needs the council is filed as a request."""

from governance.registry.services.axes import create_axis, edit_axis
from governance.registry.services.lifecycle import activate_axis, deprecate_axis, register_axis, retire_axis
from governance.registry.services.outcome import Outcome
from governance.registry.services.rules import create_rule, edit_rule

__all__ = [
    "Outcome",
    "activate_axis",
    "create_axis",
    "create_rule",
    "deprecate_axis",
    "edit_axis",
    "edit_rule",
    "register_axis",
    "retire_axis",
]
