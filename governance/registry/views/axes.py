"""The form that adds or edits an axis."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.registry import services
from governance.registry.forms import AxisForm
from governance.registry.models import COLLECTION, Axis
from governance.registry.selectors import usage
from governance.registry.selectors.limits import LimitBroken
from governance.registry.views.outcomes import finish, saving
from governance.ui import pages
from governance.ui.links import url_of


def add(request: HttpRequest) -> HttpResponse:
    form = AxisForm(pages.posted(request))
    if form.is_valid():
        with saving(request, form):
            axis = services.create_axis(code=form.cleaned_data["axis_code"], **_arguments(request, form))
            messages.success(request, _("The draft is saved. It is not official until the council activates it."))
            return redirect(url_of("axis", axis.pk))
    return render_form(request, form)


def edit(request: HttpRequest, code: str) -> HttpResponse:
    form = AxisForm(pages.posted(request), row=get_object_or_404(Axis, pk=code))
    broken = None
    if form.is_valid():
        with saving(request, form):
            try:
                outcome = services.edit_axis(
                    code=code, version=form.cleaned_data["version"], **_arguments(request, form)
                )
            except LimitBroken as refusal:
                broken = refusal
                raise Refusal(refusal.summary, field=refusal.field) from refusal
            return finish(request, outcome, url_of("axis", code))
    return render_form(request, form, broken=broken)


def render_form(request: HttpRequest, form: AxisForm, **context: Any) -> HttpResponse:
    """The form's page. A `preview_template` in `context` is included above the fields."""
    axis, axes_url = form.row, reverse("admin:registry_axis_changelist")
    page: dict[str, Any] = {
        "title": _("Add an axis"),
        "crumbs": [(_("Axes"), axes_url)],
        "action": reverse("admin:registry_axis_add"),
        "cancel_url": axes_url,
    }
    if axis:
        page = {
            "title": _("Edit %(name)s") % {"name": axis},
            "crumbs": [(_("Axes"), axes_url), (axis, url_of("axis", axis.pk))],
            "action": reverse("admin:registry_axis_edit", args=[axis.pk]),
            "cancel_url": url_of("axis", axis.pk),
            "pending": usage.open_requests().filter(target=axis.pk, request__target_collection=COLLECTION)[:10],
        }
    return pages.render(request, "registry/axis_form.html", page | {"form": form, "axis": axis} | context)


def _arguments(request: HttpRequest, form: AxisForm) -> dict[str, Any]:
    typed = form.cleaned_data
    return {
        "actor": pages.user_of(request),
        "values": form.values,
        "new_facet": typed.get("new_facet", ""),
        "reason": typed["reason"],
    }
