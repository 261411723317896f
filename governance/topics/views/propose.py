"""Proposes one topic, or a file of them."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.council import actions
from governance.files import BadFile
from governance.topics import forms, services
from governance.topics.changes import Register
from governance.topics.drafts import COLUMNS, Draft
from governance.topics.services import importing
from governance.topics.services.proposals import Outcome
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


def upload(request: HttpRequest) -> HttpResponse:
    axis, _axes = chosen_axis(request)
    form = forms.ImportForm(request.POST, request.FILES) if request.method == "POST" else forms.ImportForm()
    result, bad, dry_run = None, None, "dry_run" in request.POST
    if form.is_valid():
        with pages.refusals_shown(request, form):
            try:
                result = importing.import_nodes(
                    actor=pages.user_of(request),
                    axis_code=axis.pk,
                    stream=form.cleaned_data["file"].file,
                    name=form.cleaned_data["file"].name,
                    encoding=form.cleaned_data["encoding"] or None,
                    reason=form.cleaned_data["reason"],
                    dry_run=dry_run,
                )
            except BadFile as error:
                bad = error
    differing = [code for code, outcome in result.outcomes.items() if outcome == Outcome.DIFFERS] if result else []
    if result and result.request_code and not differing:
        return filed(request, result.request_code, address("topic_queue", axis=axis.pk))
    context = {
        "title": _("Import topics"),
        "crumbs": crumbs(axis),
        "form": form,
        "intro": _("The file becomes one request to add its topics to %(axis)s. Topics that exist are left alone.")
        % {"axis": axis},
        "request_kind": Register.kind,
        "warning": actions.unclaimed(Register.action.code),
        "cancel_url": address("topics", axis=axis.pk),
        "bad": bad,
        "dry_run": dry_run,
        "result": result,
        "counts": [(Outcome(outcome).label, n) for outcome, n in result.counts.items() if n] if result else [],
        "differing": differing,
    }
    return pages.render(request, "topics/import.html", context)
