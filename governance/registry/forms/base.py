from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms
from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from governance.audit.forms import reason_field
from governance.council.kinds import Difference
from governance.registry import columns, versions


class VersionedForm(forms.Form):
    """The service judges both fields, so that a preview needs neither."""

    version = forms.CharField(required=False, widget=forms.HiddenInput)
    reason = reason_field(required=False, help_text=_("Kept in the history. A request to the council needs one."))

    def show(self, name: str, value: Any) -> None:
        """Replaces what a bound form shows in one field."""
        data: Any = self.data.copy()  # type: ignore[attr-defined]
        data[name] = "" if value is None else value
        self.data = data


class RowForm(VersionedForm):
    """Adds a row, or edits `row`. Its fields are named as the model's columns."""

    model: ClassVar[type[Model]]
    editable: ClassVar[Sequence[str]]

    def __init__(self, data: Any = None, *, row: Any = None, initial: dict[str, Any] | None = None) -> None:
        if row:
            initial = {field.name: getattr(row, field.name) for field in row._meta.fields}
            initial["version"] = versions.version_of(row)
        super().__init__(data, initial=initial)
        self.row = row
        self.conflicts: list[Difference] = []
        self.fields = {name: self.field_for(name) for name in (self.model._meta.pk.name, *self.editable)} | self.fields
        self.fields[self.model._meta.pk.name].disabled = row is not None

    def field_for(self, name: str) -> forms.Field:
        field: Any = self.model._meta.get_field(name)
        return field.formfield()

    @property
    def values(self) -> dict[str, Any]:
        """What to save, once the form is valid: for a new row all that is filled in, else what was changed."""
        if self.row:
            return self._changes_from(self.row)
        typed = {name: self.cleaned_data[name] for name in self.editable}
        return {name: value for name, value in typed.items() if not columns.is_blank(value)}

    def catch_up(self) -> None:
        """Moves a stale form onto the row as it is now, keeping what was typed.

        Fields that the editor left alone take the newer values, so saving again undoes nothing unseen.
        """
        opened = versions.as_of(self.row, self.cleaned_data["version"]) or self.row
        typed = self._changes_from(opened)
        for name in set(self.editable) - set(typed):
            self.show(name, self.fields[name].prepare_value(getattr(self.row, name)))
        self.show("version", self.initial["version"])
        self.conflicts = columns.differences(self.model, self.initial, columns.changed(self.row, typed))

    def _changes_from(self, row: Any) -> dict[str, Any]:
        typed = {name: self.cleaned_data[name] for name in self.editable if not self.fields[name].disabled}
        return {
            name: value
            for name, value in columns.changed(row, typed).items()
            if self._as_posted(name, getattr(row, name)) != self._as_posted(name, value)
        }

    def _as_posted(self, name: str, value: Any) -> Any:
        """A browser rewrites the line breaks of a value that nobody touched, and the form trims it."""
        if not isinstance(value, str):
            return "" if value is None else value
        multiline = isinstance(self.fields[name].widget, forms.Textarea)
        return value.replace("\r\n", "\n").replace("\r", "\n").replace("\n", "\n" if multiline else "").strip()
