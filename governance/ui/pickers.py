"""Wherever a code can be typed, a name will do. The packages above register a picker for each kind of code."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from governance.core.text import is_storable, spelling

MOST_OPTIONS = 10
LONGEST_NAME = 500


@dataclass(frozen=True)
class Option:
    """`detail` is the secondary text. Typing it, the code, the name or `other_name` in full means this option."""

    code: str
    name: str
    detail: str = ""
    other_name: str = ""

    def is_called(self, text: str) -> bool:
        """Case and Unicode form do not matter. Accents do."""
        return spelling(text) in map(spelling, (self.code, self.name, self.detail, self.other_name))


@dataclass(frozen=True)
class Found:
    """`cut_short`: time ran out, so there may be others."""

    options: list[Option] = field(default_factory=list)
    cut_short: bool = False


@dataclass(frozen=True)
class Picker:
    """`search` finds by words, ignoring accents. `by_code` finds by key, and `by_name`, if given, by the whole name.

    A picker without `by_code` only suggests: its codes are names already. `missing` is a sentence about %(text)s.
    """

    search: Callable[[str], Found]
    by_code: Callable[[str], list[Option]] | None = None
    by_name: Callable[[str], Found] | None = None
    missing: Any = ""


@dataclass(frozen=True)
class Choice:
    """What some typed text means: one `option`, or else a `warning` and the `near` ones to choose from."""

    option: Option | None = None
    warning: str = ""
    near: list[Option] = field(default_factory=list)
    is_ambiguous: bool = False


PICKERS: dict[str, Picker] = {}


def register(kind: str, picker: Picker) -> None:
    PICKERS[kind] = picker


def suggest(kind: str, text: str) -> list[Option]:
    picker = PICKERS[kind]
    keyed = picker.by_code(text) if picker.by_code and text else []
    named = sorted(picker.search(text).options, key=lambda option: not option.is_called(text))
    return list({option.code: option for option in (*keyed, *named)}.values())[:MOST_OPTIONS]


def choose(kind: str, text: str) -> Choice:
    """Never guesses: part of a name, or a name with other accents, is only offered."""
    picker = PICKERS[kind]
    if picker.by_code is None:
        return Choice()
    if exact := picker.by_code(text):
        found = Found(exact)
    else:
        found = (picker.by_name or picker.search)(text) if len(text) <= LONGEST_NAME else Found()
        exact = [option for option in found.options if option.is_called(text)]
    values = {"text": text[:80]}
    if len(exact) > 1:
        warning = _("More than one is called “%(text)s”. Choose one.") % values
        return Choice(None, warning, exact[:MOST_OPTIONS], is_ambiguous=True)
    if found.cut_short:
        return Choice(None, _("Looking for “%(text)s” took too long. Give its code or address.") % values, exact)
    if exact:
        return Choice(exact[0])
    near = found.options or (picker.search(text).options if picker.by_name and len(text) <= LONGEST_NAME else [])
    return Choice(None, picker.missing % values, near[:MOST_OPTIONS])


class CodeField(forms.CharField):
    """Cleans a code, a name or an address to the code, and keeps what it found in `choice`.

    Text that names nothing stays as it is, because history and quarantine hold codes that name nothing today.
    """

    def __init__(self, *, kind: str, **options: Any) -> None:
        super().__init__(**options)
        self.kind, self.choice = kind, Choice()
        self.widget.attrs |= {"data-picker": reverse_lazy("admin:picker", args=[kind]), "autocomplete": "off"}

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        if not text or not is_storable(text):
            return text
        self.choice = choose(self.kind, text)
        if self.choice.is_ambiguous:
            codes = ", ".join(option.detail for option in self.choice.near)
            raise forms.ValidationError(f"{self.choice.warning} ({codes})")
        return self.choice.option.code if self.choice.option else text


def unresolved(form: forms.BaseForm) -> list[dict[str, Any]]:
    """For `ui/choices.html`: the fields of a GET form that named no one thing, with links to the near ones."""
    found = []
    for name, form_field in form.fields.items():
        if isinstance(form_field, CodeField) and form_field.choice.warning:
            near = [(option, _address_with(form.data, name, option.code)) for option in form_field.choice.near]
            found.append({"warning": form_field.choice.warning, "near": near})
    return found


def _address_with(data: Any, name: str, code: str) -> str:
    params = data.copy()
    params[name] = code
    return f"?{params.urlencode()}"
