"""Moves an axis along its lifecycle. A `version`, if given, is the one that the actor saw."""

from django.utils.translation import gettext as _

from governance.audit.recording import clean_reason, recording
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.services import propose
from governance.registry import changes
from governance.registry.choices import Lifecycle
from governance.registry.models import Axis
from governance.registry.selectors import progress, validation
from governance.registry.services.locking import lock_axis
from governance.registry.services.outcome import Outcome
from governance.registry.versions import check_version


@service
def register_axis(*, actor: Actor, code: str, reason: str = "", version: str | None = None) -> Outcome:
    """Marks a draft as complete. It is still a candidate, and is still edited directly."""
    axis = _start(actor, code, version)
    if axis.lifecycle_status != Lifecycle.BIRTH:
        raise Refusal(_("Axis %(axis)s is already registered.") % {"axis": code})
    validation.check_activation(axis)
    return _move(actor, axis, Lifecycle.REGISTER, reason)


@service
def activate_axis(*, actor: Actor, code: str, reason: str, version: str | None = None) -> Outcome:
    """Asks the council to activate the axis, registering it first if need be."""
    axis = _start(actor, code, version)
    progress.check_not_starting(axis)
    if axis.lifecycle_status == Lifecycle.BIRTH:
        register_axis(actor=actor, code=code, reason=reason)
    return _ask(actor, code, changes.ActivateAxis.kind, reason)


@service
def deprecate_axis(*, actor: Actor, code: str, reason: str, version: str | None = None) -> Outcome:
    _start(actor, code, version)
    return _ask(actor, code, changes.DeprecateAxis.kind, reason)


@service
def retire_axis(*, actor: Actor, code: str, reason: str, version: str | None = None) -> Outcome:
    """Retires a draft at once, and asks the council for any other axis."""
    axis = _start(actor, code, version)
    if axis.is_draft:
        return _move(actor, axis, Lifecycle.RETIRE, clean_reason(reason, required=True))
    return _ask(actor, code, changes.RetireAxis.kind, reason)


def _start(actor: Actor, code: str, version: str | None) -> Axis:
    require(actor, Capability.ADMINISTER)
    axis = lock_axis(code)
    if version is not None:
        check_version(axis, version)
    return axis


def _move(actor: Actor, axis: Axis, lifecycle: Lifecycle, reason: str) -> Outcome:
    with recording(actor, f"axis.{lifecycle.value}", reason=reason, subject=axis.pk, axis_code=axis.pk):
        Axis.objects.filter(pk=axis.pk).update(lifecycle_status=lifecycle)
    return Outcome(saved=True)


def _ask(actor: Actor, code: str, kind: str, reason: str) -> Outcome:
    return Outcome(motion=propose(actor=actor, kind=kind, payload={"axis_code": code}, reason=reason))
