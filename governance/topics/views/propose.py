"""Proposes one topic."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.council import actions
from governance.topics import forms, services
from governance.topics.changes import Register
from governance.topics.drafts import COLUMNS, Draft
from governance.topics.views.common import address, chosen_axis, crumbs, filed
from governance.ui import pages


def propose(request: HttpRequest) -> HttpResponse:
    axis, _axes = chosen_axis(request)
    data, initial = pages.posted(request), {"parent_code": request.GET.get("parent")}
    form = forms.ProposeForm(data, initial=initial, facet_code=axis.facet_code)
    if form.is_valid():
        draft = Draft(**{column: form.cleaned_data[column] for column in COLUMNS})
        with pages.refusals_shown(request, form):
            result = services.propose_topics(
                actor=pages.user_of(request),
                axis_code=axis.pk,
                drafts=[draft],
                reason=form.cleaned_data["reason"],
            )
            if not result.request_code:
                raise Refusal(next(iter(result.outcomes.values())).label, field="code")
            return filed(request, result.request_code, address("topic_queue", axis=axis.pk))
    context = {
        "title": _("Propose a topic"),
        "crumbs": crumbs(axis),
        "form": form,
        "intro": _("The topic joins %(axis)s as a candidate. Only the council's vote makes it official.")
        % {"axis": axis},
        "request_kind": Register.kind,
        "warning": actions.unclaimed(Register.action.code),
        "submit": _("Ask the council"),
        "cancel_url": address("topics", axis=axis.pk),
    }
    return pages.render(request, "topics/form.html", context)
