from governance.registry.forms.axes import AxisForm
from governance.registry.forms.base import RowForm, VersionedForm
from governance.registry.forms.rules import RuleForm

__all__ = ["AxisForm", "RowForm", "RuleForm", "VersionedForm"]
