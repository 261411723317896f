"""The forms of the topic pages. The services check what they mean."""

from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.audit.forms import ReasonForm, reason_field
from governance.files import limits
from governance.host.models import Node
from governance.host.selectors import typed
from governance.registry.forms.options import listed_owners
from governance.topics.drafts import LONGEST, Draft
from governance.topics.models import ProposedTopic
from governance.topics.selectors.edges import LinkKind, Subtype
from governance.topics.selectors.hierarchy import depth_limit
from governance.uploads.forms import UploadForm

PICKER_HELP = _("Type its code or its name.")


def text_area(label: Any, longest: int = LONGEST["description"], **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=longest, widget=forms.Textarea({"rows": 3}), **options)


class TopicField(forms.CharField):
    """Takes a code, or a name that only one topic has, and gives the code. A script suggests as one types."""

    facet_code: str | None = None

    def __init__(self, label: Any, *, any_axis: bool = False, help_text: Any = PICKER_HELP, **options: Any) -> None:
        super().__init__(label=label, max_length=LONGEST["code"], help_text=help_text, **options)
        self.any_axis = any_axis

    def limit_to(self, facet_code: str | None) -> None:
        self.facet_code = None if self.any_axis else facet_code
        address = reverse("admin:topic_suggestions", query={"facet": self.facet_code or ""})
        self.widget.attrs |= {"data-topics": address, "autocomplete": "off"}

    def clean(self, value: Any) -> str:
        text: str = super().clean(value)
        if not text or any(model.objects.filter(code=text).exists() for model in (Node, ProposedTopic)):
            return text
        resolution = typed.topic(text, facet_code=self.facet_code, limit=5)
        if resolution.match:
            return resolution.match.code
        if not (found := resolution.choices):
            raise forms.ValidationError(gettext("No topic has this code or name."))
        options = ", ".join(f"{node.label} ({node.code})" for node in found)
        raise forms.ValidationError(
            gettext("Give the code of the one that you mean: %(topics)s.") % {"topics": options}
        )


class TopicForm(forms.Form):
    def __init__(self, *args: Any, facet_code: str | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if isinstance(field, TopicField):
                field.limit_to(facet_code)


class TopicChangeForm(TopicForm, ReasonForm):
    pass


class RenameForm(TopicChangeForm):
    name = forms.CharField(label=_("name"), max_length=LONGEST["name"])
    name_en = forms.CharField(label=_("English name"), max_length=LONGEST["name_en"], required=False)
    description = text_area(_("description"), required=False)
    field_order = ["name", "name_en", "description"]


class ProposeForm(RenameForm):
    code = forms.CharField(label=_("code"), max_length=LONGEST["code"], help_text=_("It can never be changed."))
    parent_code = TopicField(_("parent"), required=False, help_text=_("Its code or name. Leave empty for a root."))
    field_order = ["code", "name", "name_en", "parent_code", "description"]


class MoveForm(TopicChangeForm):
    parent_code = TopicField(_("new parent"), required=False, help_text=_("Its code or name. Leave empty for a root."))
    field_order = ["parent_code"]


class MergeForm(TopicChangeForm):
    into = TopicField(_("merge into"))
    field_order = ["into"]


class SplitForm(TopicChangeForm):
    parts = text_area(
        _("parts"),
        help_text=_("One a line: the code of an official topic, or “code | name | English name” for a new one."),
    )
    field_order = ["parts"]

    def clean_parts(self) -> list[Draft]:
        lines = [[*line.split("|", 2), "", ""] for line in self.cleaned_data["parts"].splitlines() if line.strip()]
        return [Draft(code, name, name_en) for code, name, name_en, *_rest in lines]


class LinkForm(TopicChangeForm):
    other_code = TopicField(_("other topic"), any_axis=True)
    kind = forms.ChoiceField(label=_("the other topic is"), choices=LinkKind.choices)
    subtype = forms.ChoiceField(
        label=_("subtype"),
        required=False,
        choices=[("", "—"), *Subtype.choices],
        help_text=_("A related topic can be a synonym or a contradiction. A broader one subsumes a narrower one."),
    )
    confidence = forms.FloatField(
        label=_("confidence"), required=False, min_value=0, max_value=1, help_text=_("From 0 to 1. Empty is unknown.")
    )
    field_order = ["other_code", "kind", "subtype", "confidence"]


class OwnerForm(TopicChangeForm):
    owner = forms.ChoiceField(label=_("new owner"), choices=lambda: listed_owners() or [])
    field_order = ["owner"]


class UnlinkForm(TopicChangeForm):
    edge_id = forms.IntegerField(widget=forms.HiddenInput)


class VoteForm(TopicForm):
    rationale = reason_field(_("Rationale"))
    seen = forms.CharField(widget=forms.HiddenInput)


class PlaceForm(VoteForm):
    parent_code = TopicField(_("parent"))
    field_order = ["parent_code"]


class ImportForm(UploadForm):
    mode = forms.ChoiceField(
        label=_("Import as"),
        required=False,
        choices=[("add", _("Topics to add")), ("edition", _("A new edition"))],
        help_text=_(
            "An edition is the whole vocabulary. It also renames and moves topics, and retires those that it lacks."
            " It needs an admin."
        ),
    )
    deep_as_links = forms.BooleanField(label=_("Keep deeper levels as links"), required=False)
    reason = reason_field(required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].help_text = _("SKOS, CSV, TSV, xlsx, JSON, or one topic a line.")
        if (limit := depth_limit(limits.NESTING)) is None:
            self.fields["deep_as_links"].widget = forms.HiddenInput()
        else:
            about = gettext("This database allows %(levels)d levels. A deeper topic is linked to its real parent.")
            self.fields["deep_as_links"].help_text = about % {"levels": limit + 1}
