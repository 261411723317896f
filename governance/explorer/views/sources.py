"""The pages on which an admin allows sources and sets the limits."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.roles import Capability, role_blocker
from governance.explorer.errors import SourceError
from governance.explorer.forms import AllowForm, SettingsForm, WithdrawForm
from governance.explorer.models import AllowedSource, Purpose, Settings
from governance.explorer.selectors.sources import axes_by_source, locate, settings_version
from governance.explorer.services import sources
from governance.explorer.tabs import TABS
from governance.ui import pages
from governance.ui.paging import PAGE_SIZE, paginate

ADMIN = Capability.ADMINISTER


def listing(request: HttpRequest) -> HttpResponse:
    form = AllowForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            source = sources.allow_source(actor=pages.user_of(request), **form.cleaned_data)
            messages.success(request, _("Any axis may now name %(name)s.") % {"name": source})
            return redirect("admin:explorer_sources")
    named = axes_by_source()
    page = paginate(request, AllowedSource.objects.all(), ["name", "id"])
    known = set(AllowedSource.objects.values_list("purpose", "name"))
    wanted = [
        AllowedSource(purpose=purpose, name=name, is_allowed=False)
        for purpose, name in named
        if (purpose, name) not in known
    ]
    context = {
        "title": _("Explorer"),
        "tabs": TABS,
        "form": form,
        "page": page,
        "lines": [_line(source, named) for source in (*wanted[:PAGE_SIZE], *page.rows)],
        "blocked": role_blocker(ADMIN),
    }
    return pages.render(request, "explorer/sources.html", context)


def _line(source: AllowedSource, named: dict[tuple[str, str], list[str]]) -> dict[str, Any]:
    line = {"source": source, "axes": named.get((source.purpose, source.name), [])}
    try:
        return line | {"missing_grants": locate(source.name, Purpose(source.purpose)).missing_grants}
    except SourceError as error:
        return line | {"error": error}


def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    source, back = get_object_or_404(AllowedSource, pk=pk), reverse("admin:explorer_sources")
    form = WithdrawForm(pages.posted(request))
    if form.is_valid():
        with pages.refusals_shown(request, form):
            sources.withdraw_source(actor=pages.user_of(request), source_id=pk, **form.cleaned_data)
            messages.success(request, _("%(name)s is no longer allowed.") % {"name": source})
            return redirect(back)
    axes = ", ".join(axes_by_source().get((source.purpose, source.name), []))
    context = {
        "title": _("Withdraw %(name)s") % {"name": source},
        "crumbs": [(_("Sources"), back)],
        "intro": _("These axes can then no longer use it: %(axes)s.") % {"axes": axes}
        if axes
        else _("No axis names it."),
        "form": form,
        "submit": _("Withdraw"),
        "cancel_url": back,
    }
    return pages.render(request, "ui/form_page.html", context)


def settings(request: HttpRequest) -> HttpResponse:
    data = request.POST.copy() if request.method == "POST" else None
    form = SettingsForm(data, initial={"version": settings_version()}, instance=Settings.current())
    if data is not None and form.is_valid():
        typed = dict(form.cleaned_data)
        with pages.refusals_shown(request, form):
            sources.change_settings(
                actor=pages.user_of(request), version=typed.pop("version"), reason=typed.pop("reason"), values=typed
            )
            messages.success(request, _("The settings are saved."))
            return redirect("admin:explorer_settings")
        data["version"] = str(settings_version())
    context = {"title": _("Explorer"), "tabs": TABS, "form": form, "blocked": role_blocker(ADMIN)}
    return pages.render(request, "explorer/settings.html", context)
