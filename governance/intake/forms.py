"""What the upload pages ask besides the file."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from governance.review.filters import reviewed_axes
from governance.uploads.forms import UploadForm


class CandidatesForm(UploadForm):
    axis = forms.ChoiceField(label=_("Axis"))
    source = forms.CharField(
        label=_("Source"), required=False, max_length=200, help_text=_("The model or tool behind every row.")
    )
    min_confidence = forms.FloatField(
        label=_("Least confidence"),
        required=False,
        min_value=0,
        max_value=1,
        help_text=_("Labels below it, or with none, are left out."),
    )
    propose_unknown = forms.BooleanField(label=_("Propose unknown labels as topics"), required=False)
    make_ids = forms.BooleanField(label=_("No ids: find each entity by its text"), required=False)
    previewed_fields = ("axis", "source", "min_confidence", "propose_unknown", "make_ids")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        axes = reviewed_axes()
        self.fields["axis"].choices = [("", "---------"), *axes] if len(axes) > 1 else axes  # type: ignore[attr-defined]


class EntitiesForm(UploadForm):
    make_ids = forms.BooleanField(
        label=_("Make the codes"), required=False, help_text=_("For a file with no ids. They come from title and text.")
    )
    previewed_fields = ("make_ids",)
