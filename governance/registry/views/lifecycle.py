"""The page that says what a step of the lifecycle will do, and then takes it or asks the council."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import Refusal
from governance.council import actions
from governance.council.quorum import shortfall
from governance.registry import services
from governance.registry.changes import ActivateAxis, DeprecateAxis, RetireAxis
from governance.registry.changes.lifecycle import Step
from governance.registry.choices import Lifecycle
from governance.registry.forms import VersionedForm
from governance.registry.models import Axis
from governance.registry.selectors import progress, validation
from governance.registry.selectors.limits import LimitBroken
from governance.registry.versions import StaleForm, version_of
from governance.registry.views.outcomes import finish
from governance.ui import pages
from governance.ui.links import url_of


@dataclass(frozen=True)
class Offer:
    label: Any
    starts: set[str]
    take: Callable[..., services.Outcome]
    change: Step | None = None


OFFERS = {
    "register": Offer(gettext_lazy("Mark as complete"), {Lifecycle.BIRTH}, services.register_axis),
    "activate": Offer(gettext_lazy("Activate"), ActivateAxis.starts, services.activate_axis, ActivateAxis()),
    "deprecate": Offer(gettext_lazy("Deprecate"), DeprecateAxis.starts, services.deprecate_axis, DeprecateAxis()),
    "retire": Offer(gettext_lazy("Retire"), {*Lifecycle} - {Lifecycle.RETIRE}, services.retire_axis, RetireAxis()),
}


def take_step(request: HttpRequest, step: str, code: str) -> HttpResponse:
    if (offer := OFFERS.get(step)) is None:
        raise Http404
    axis = get_object_or_404(Axis, pk=code)
    form = VersionedForm(pages.posted(request), initial={"version": version_of(axis)})
    if form.is_valid():
        with pages.refusals_shown(request, form):
            try:
                outcome = offer.take(actor=pages.user_of(request), code=code, **form.cleaned_data)
            except StaleForm:
                form.show("version", form.initial["version"])
                raise
            return finish(request, outcome, url_of("axis", code))
    page = {
        "title": f"{offer.label}: {axis}",
        "crumbs": [(_("Axes"), reverse("admin:registry_axis_changelist")), (axis, url_of("axis", code))],
        "axis": axis,
        "form": form,
        "submit": offer.label,
    }
    return pages.render(request, "registry/step.html", page | _consequences(offer, axis) | _blocker(offer, axis))


def _consequences(offer: Offer, axis: Axis) -> dict[str, Any]:
    if (change := offer.change) is None:
        return {}
    payload = {"axis_code": axis.pk}
    shown: dict[str, Any] = {"description": change.describe(payload, change.snapshot(payload))}
    if axis.lifecycle_status in change.starts:
        shown["needed"] = shortfall(actions.policy_for(change.action.code), [])
        shown["unclaimed"] = actions.unclaimed(change.action.code)
        shown["request_kind"] = change.kind
        shown["submit"] = _("Ask the council")
    return shown


def _blocker(offer: Offer, axis: Axis) -> dict[str, Any]:
    if axis.lifecycle_status not in offer.starts:
        late = _("This step does not follow “%(stage)s”, which is where the axis is now.")
        return {"blocker": late % {"stage": axis.get_lifecycle_status_display()}}
    try:
        if offer.take in (services.register_axis, services.activate_axis):
            progress.check_not_starting(axis)
            validation.check_activation(axis)
    except LimitBroken as refusal:
        return {"blocker": refusal.summary, "broken": refusal}
    except Refusal as refusal:
        return {"blocker": str(refusal)}
    return {}
