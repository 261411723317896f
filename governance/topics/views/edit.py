"""Asks for a change to an official topic, or changes its links."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.core.versions import check_unchanged
from governance.council.digests import digest
from governance.council.models import Motion
from governance.host.models import Node
from governance.registry.models import Axis
from governance.registry.selectors import owners
from governance.topics import changes, forms, services
from governance.topics.models import State
from governance.topics.selectors import impact, vocabulary
from governance.topics.views.common import crumbs, filed
from governance.ui import links, pages


@dataclass(frozen=True)
class Edit:
    """The form's fields are the service's arguments."""

    label: Any
    form: type[forms.TopicForm]
    service: Callable[..., Any]
    intro: Any
    kind: str = ""


REQUESTS = {
    "rename": Edit(
        _("Rename"),
        forms.RenameForm,
        services.request_rename,
        _("The code and the labels stay the same."),
        changes.Rename.kind,
    ),
    "move": Edit(
        _("Move"), forms.MoveForm, services.request_move, _("The topics under it move with it."), changes.Move.kind
    ),
    "merge": Edit(
        _("Merge"),
        forms.MergeForm,
        services.request_merge,
        _("This topic is deprecated. Its labels, candidates, links and children pass to the other one, for good."),
        changes.Merge.kind,
    ),
    "split": Edit(
        _("Split"),
        forms.SplitForm,
        services.request_split,
        _("This topic is deprecated. Each of its entities loses the label, and returns to review for every part."),
        changes.Split.kind,
    ),
    "owner": Edit(
        _("Change owner"),
        forms.OwnerForm,
        services.request_owner,
        _("The host's ownership table records the new owner, and keeps the earlier one as superseded."),
        changes.ChangeOwner.kind,
    ),
    "deprecate": Edit(
        _("Deprecate"),
        forms.TopicChangeForm,
        services.request_deprecation,
        _("It keeps its labels and takes no new ones. Its candidates are rejected."),
        changes.Deprecate.kind,
    ),
}
LINKS = {
    "link": Edit(_("Add a link"), forms.LinkForm, services.link, _("The link records your name and your reason.")),
    "unlink": Edit(_("End the link"), forms.UnlinkForm, services.unlink, _("The link stays on record as ended.")),
}


def offered(node: Node, axis: Axis | None) -> dict[str, Any]:
    """The requests that make sense for this topic, with their labels."""
    if axis is None:
        return {}
    names = list(REQUESTS) if node.status == State.ACTIVE else ["merge"]
    possible = {"split": axis.is_reviewed, "owner": not owners.recording_blocker()}
    return {name: REQUESTS[name].label for name in names if possible.get(name, True)}


def change(request: HttpRequest, action: str, code: str) -> HttpResponse:
    if (edit := (REQUESTS | LINKS).get(action)) is None:
        raise Http404
    node, back = get_object_or_404(Node, code=code), links.url_of("topic", code)
    texts = {"name": node.name, "name_en": node.name_en, "description": node.description}
    initial = texts | {"into": node.replaced_by, "edge_id": request.GET.get("edge")}
    form = edit.form(pages.posted(request), initial=initial, facet_code=node.facet.code)
    if form.is_valid():
        with pages.refusals_shown(request, form):
            if action == "rename":
                message = gettext("The topic was reworded meanwhile. Compare your text, and send it again.")
                check_unchanged(request.POST.get("seen"), digest(texts), message)
            result = edit.service(actor=pages.user_of(request), code=code, **form.cleaned_data)
            if isinstance(result, Motion):
                return filed(request, result.request.code, back)
            messages.success(request, gettext("The links were changed."))
            return redirect(back)
    context = {
        "title": f"{edit.label}: {node.label}",
        "crumbs": [*crumbs(vocabulary.axis_of(node)), (node.label, back)],
        "form": form,
        "intro": edit.intro,
        "request_kind": edit.kind,
        "seen": digest(texts),
        "entities": impact.entities(code) if action in REQUESTS else None,
        "submit": gettext("Ask the council") if action in REQUESTS else edit.label,
        "cancel_url": back,
    }
    return pages.render(request, "topics/form.html", context)
