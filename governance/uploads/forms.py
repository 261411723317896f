"""The form of an upload page, and its menus for the file's columns."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, Self

from django import forms
from django.core import signing
from django.utils.translation import gettext_lazy as _

from governance.files import FileReport, Layout, ReadOptions

_SALT = "governance.uploads.preview"
# More would pass the number of fields that Django takes in one request.
MOST_MENUS = 200


class UploadForm(forms.Form):
    """A subclass adds its own fields, whose cleaned values must be JSON."""

    # Its own fields that change what is stored, so that changing one calls for a new preview.
    previewed_fields: ClassVar[tuple[str, ...]] = ()

    file = forms.FileField(label=_("File"), required=False, help_text=_("CSV, TSV, JSON Lines, JSON or xlsx."))
    prefix = forms.CharField(  # type: ignore[assignment]
        label=_("Prefix for codes"),
        required=False,
        max_length=40,
        help_text=_("It keeps the numbers of different lists apart: with T-, 901 becomes T-901."),
    )
    encoding = forms.CharField(
        label=_("Encoding"),
        required=False,
        max_length=40,
        widget=forms.TextInput({"list": "encodings"}),
        help_text=_("Leave this empty unless a message asks for it. Vietnamese Windows uses cp1258."),
    )
    no_header = forms.BooleanField(label=_("The first row is data, not a header"), required=False)

    def own_fields(self) -> list[forms.BoundField]:
        return [bound for bound in self if bound.name not in UploadForm.base_fields]

    def own_values(self) -> dict[str, Any]:
        return {bound.name: self.cleaned_data[bound.name] for bound in self.own_fields()}


@dataclass
class PreviewState:
    """What a preview showed. The page carries it, since no web process keeps anything between requests.

    `choices` has a field, or "", for each header that was mapped by hand. `shown` is what each menu was set to.
    """

    file: str = ""
    signature: str = ""
    choices: dict[str, str] = field(default_factory=dict)
    shown: list[tuple[str, str]] = field(default_factory=list)
    encoding: str = ""
    no_header: bool = False
    prefix: str = ""
    values: list[Any] = field(default_factory=list)

    @classmethod
    def read(cls, signed: str) -> Self:
        try:
            return cls(**signing.loads(signed, salt=_SALT))
        except signing.BadSignature:
            return cls()

    def signed(self) -> str:
        return signing.dumps(asdict(self), salt=_SALT, compress=True)

    def choices_after(self, posted: Mapping[str, Any], layout: Layout) -> dict[str, str]:
        """A field that is given to one column is taken from any other that had it."""
        offered = {"", *(each.name for each in layout.fields)}
        choices = {header: name for header, name in self.choices.items() if name in offered}
        for number, (header, shown) in enumerate(self.shown):
            chosen = posted.get(f"column_{number}", shown)
            if chosen != shown and chosen in offered:
                choices = {other: name for other, name in choices.items() if not chosen or name != chosen}
                choices[header] = chosen
        return choices

    def options(self) -> ReadOptions:
        columns = defaultdict(list)
        for header, name in self.choices.items():
            columns[name].append(header)
        skipped = columns.pop("", [])
        return ReadOptions(self.encoding or None, dict(columns), self.prefix, self.no_header, skipped)


def column_menus(report: FileReport, layout: Layout) -> list[dict[str, Any]]:
    labels = {each.name: each.label or each.name for each in layout.fields}
    return [
        {
            "header": header,
            "sample": report.samples.get(header, ""),
            "field": name,
            # A field such as a further level or language is offered only to the column that has it.
            "options": [*labels.items(), *([(name, name)] if name and name not in labels else [])],
        }
        for header, name in list(report.headers.items())[:MOST_MENUS]
    ]
