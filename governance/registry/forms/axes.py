from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.registry import columns, facets
from governance.registry.choices import Cardinality, Family, Kind, Lifecycle, Scope
from governance.registry.forms import options
from governance.registry.forms.base import RowForm
from governance.registry.forms.fields import LONGEST, CodesField, JsonField
from governance.registry.models import DEFAULT_RULE, VOCABULARY_PREFIX, Axis
from governance.registry.selectors import owners

HELP = {name: text for group in columns.GROUPS for name, text in group.help.items()} | {
    "axis_code": gettext_lazy("Files and programs name the axis by this. It never changes.")
}
SCOPED_TEXTS = {
    "owner_scope_ref": (
        gettext_lazy("Responsibility scope"),
        gettext_lazy("Each has a default owner. Needed for activation."),
    ),
    "owner_governance_ref": (
        gettext_lazy("Governing body"),
        gettext_lazy("The owner, if it is not the scope's default."),
    ),
}
IMPLIED = set(facets.storage(reviewed=True))
NEW_AXIS = {
    "axis_kind": Kind.UNCERTAIN,
    "axis_family": Family.LABEL,
    "scope": Scope.GLOBAL,
    "cardinality": Cardinality.MULTIPLE,
    "max_labels_per_entity": 0,
    "required_reviewers": 1,
    "coverage_rule_ref": DEFAULT_RULE,
}


class AxisForm(RowForm):
    """`AxisForm.posted(data)` rebuilds it in any view that the form is sent to, and `draft()` is what it says."""

    model = Axis
    editable = columns.EDITABLE

    editing = forms.CharField(required=False, strip=False, widget=forms.HiddenInput)
    new_facet = forms.CharField(
        label=gettext_lazy("Or a new facet"),
        required=False,
        help_text=gettext_lazy("The code of a facet to create in the host, for this axis's own topics."),
    )

    def __init__(self, data: Any = None, *, row: Axis | None = None) -> None:
        super().__init__(data, row=row, initial=dict(NEW_AXIS))
        self.initial["editing"] = row.pk if row else ""
        if row and not row.is_draft:
            del self.fields["new_facet"]
        if row and row.lifecycle_status == Lifecycle.RETIRE:
            for name in set(self.editable) - set(columns.FREE):
                self.fields[name].disabled = True

    @classmethod
    def posted(cls, data: Any) -> "AxisForm":
        return cls(data, row=Axis.objects.filter(pk=data["editing"]).first() if data.get("editing") else None)

    def draft(self) -> Axis:
        """The axis as it would be saved, unsaved. The form must be valid."""
        axis, values = self.row or Axis(axis_code=self.cleaned_data["axis_code"]), self.values
        if code := self.cleaned_data.get("new_facet"):
            values["vocabulary_source"] = VOCABULARY_PREFIX + code
        return facets.edited(axis, facets.completed(axis, values))

    @property
    def values(self) -> dict[str, Any]:
        values = super().values
        # The service refuses a new facet beside a chosen source, even one that was chosen earlier.
        if self.cleaned_data.get("new_facet"):
            values["vocabulary_source"] = self.cleaned_data["vocabulary_source"]
        return values

    def field_for(self, name: str) -> forms.Field:
        column: Any = Axis._meta.get_field(name)
        held = getattr(self.row, name, None)
        common: dict[str, Any] = {
            "label": columns.label(Axis, name),
            "help_text": columns.with_host_name(HELP[name], name),
        }
        if name in SCOPED_TEXTS and owners.scopes():
            common["label"], common["help_text"] = SCOPED_TEXTS[name]
        if name == "governance_class":
            return self._class_field(**common)
        if name in {"node_filter", "derived_from"}:
            return (JsonField if name == "node_filter" else CodesField)(held=held, **common)
        if column.get_internal_type() != "TextField":
            return column.formfield(**common)
        # What a row already lacks or holds is never an error, so that an unrelated edit goes through.
        required = not column.blank and (bool(held) if self.row else name not in IMPLIED)
        if (choices := column.choices or options.drawn(name)) is None:
            widget = forms.Textarea({"rows": 2}) if name == "notes" else forms.TextInput()
            longest = max(LONGEST, 2 * len(held or ""))
            return forms.CharField(required=required, max_length=longest, widget=widget, **common)
        blank = [] if required else [("", _("Automatic") if name in IMPLIED else "—")]
        field = forms.ChoiceField(required=required, choices=[*blank, *choices], **common)
        if held and not field.valid_value(held):
            field.choices = [*blank, (held, _("%(value)s (as it is now)") % {"value": held}), *choices]
        return field

    def _class_field(self, **common: Any) -> forms.Field:
        axis = self.row or Axis()
        choices: list[tuple[str, Any]] = [(each.value, each.label) for each in axis.classes]
        if self.row and axis.governance_class not in axis.classes:
            choices.insert(0, (axis.governance_class or "", axis.get_governance_class_display() or "—"))
        return forms.ChoiceField(required=False, choices=choices, **common)

    def groups(self) -> list[dict[str, Any]]:
        before = {"axis_name": "axis_code", "cardinality": "new_facet"}
        sections = []
        for group in columns.GROUPS:
            names = [name for column in group.help for name in (before.get(column), column) if name in self.fields]
            fields = [self[name] for name in names if name]
            touched = self.is_bound and any(field.errors or self._differs(field) for field in fields)
            sections.append({"title": group.title, "fields": fields, "advanced": group.advanced, "open": touched})
        return sections

    def _differs(self, field: forms.BoundField) -> bool:
        return str(field.value() or "") != str(field.field.prepare_value(self.initial.get(field.name)) or "")
