from governance.registry.forms.axes import AxisForm
from governance.registry.forms.base import ReasonForm, RowForm
from governance.registry.forms.rules import RuleForm

__all__ = ["AxisForm", "ReasonForm", "RowForm", "RuleForm"]
