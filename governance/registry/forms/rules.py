from django import forms

from governance.registry import columns
from governance.registry.forms.base import RowForm
from governance.registry.models import CoverageRule


class RuleForm(RowForm):
    model = CoverageRule
    editable = columns.RULE_COLUMNS

    def field_for(self, name: str) -> forms.Field:
        field = super().field_for(name)
        field.required = field.required and name != "returns_when"
        return field

    def clean_returns_when(self) -> str:
        """A script written for the first release posts no such field."""
        return str(self.cleaned_data["returns_when"] or (self.row or CoverageRule()).returns_when)

    def column_fields(self) -> list[object]:
        return [self[name] for name in ("code", *self.editable)]
