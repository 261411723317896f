"""The form of the guided page for a new axis."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from governance.registry.choices import Cardinality
from governance.registry.forms.options import listed_owners
from governance.topics.forms import ImportForm


class StartForm(ImportForm):
    mode = None  # type: ignore[assignment]
    draft = forms.CharField(required=False, widget=forms.HiddenInput)
    name = forms.CharField(label=_("Name"), max_length=200, help_text=_("What reviewers see, such as Audience."))
    cardinality = forms.ChoiceField(
        label=_("Each entity gets"),
        choices=[(Cardinality.MULTIPLE.value, _("Several labels")), (Cardinality.SINGLE.value, _("One label"))],
        initial=Cardinality.MULTIPLE.value,
        widget=forms.RadioSelect,
    )
    owner = forms.CharField(label=_("Owner"), max_length=200, help_text=_("Who answers for the axis."))
    topics = forms.CharField(
        label=_("Topics"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 7, "spellcheck": "false"}),
        help_text=_("One a line, indented below its parent. Cells from a spreadsheet will do too."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].label = _("Or a file of topics")
        self.fields["reason"].widget.attrs["rows"] = 1
        if (choices := listed_owners()) is not None:
            typed = self.fields["owner"]
            self.fields["owner"] = forms.ChoiceField(label=typed.label, help_text=typed.help_text, choices=choices)

    def clean_topics(self) -> str:
        text: str = self.cleaned_data["topics"]
        return text if text.strip() else ""

    def own_values(self) -> dict[str, Any]:
        """The pasted text is stored as a file."""
        return {name: value for name, value in super().own_values().items() if name != "topics"}
