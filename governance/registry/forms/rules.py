from governance.registry import columns
from governance.registry.forms.base import RowForm
from governance.registry.models import CoverageRule


class RuleForm(RowForm):
    model = CoverageRule
    editable = columns.RULE_COLUMNS

    def column_fields(self) -> list[object]:
        return [self[name] for name in ("code", *self.editable)]
