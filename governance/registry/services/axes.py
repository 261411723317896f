"""Adds and edits axes."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core.actors import Actor, name_of
from governance.core.errors import Refusal
from governance.core.lookups import same_name
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.services import propose
from governance.host.models import Facet
from governance.host.selectors.births import check_codes_free
from governance.registry import changes, columns, facets
from governance.registry.choices import Lifecycle
from governance.registry.models import COLLECTION, VOCABULARY_PREFIX, Axis
from governance.registry.selectors import validation
from governance.registry.services.locking import lock_axis, lock_registry
from governance.registry.services.outcome import Outcome
from governance.registry.versions import check_version


@service
def create_axis(*, actor: Actor, code: str, values: Mapping[str, Any], new_facet: str = "", reason: str = "") -> Axis:
    """Adds a draft. `new_facet` is the code of a facet to create for its topics."""
    require(actor, Capability.ADMINISTER)
    validation.check_code(code, "axis_code")
    lock_registry()
    if taken := Axis.objects.filter(same_name("pk", code)).first():
        raise Refusal(_("There is already an axis %(axis)s.") % {"axis": taken.pk}, field="axis_code")
    check_codes_free(COLLECTION, [code])
    blank = Axis(axis_code=code, lifecycle_status=Lifecycle.BIRTH, created_by=name_of(actor))
    values = validation.cleaned(Axis, {"axis_name": "", **values}, columns.EDITABLE)
    with recording(actor, "axis.create", reason=reason, subject=code, axis_code=code):
        values = facets.completed(blank, values | _new_facet(new_facet, blank, values))
        validation.check_edit(blank, values)
        facets.edited(blank, values).save(force_insert=True)
    return Axis.objects.get(pk=code)


@service
def edit_axis(
    *, actor: Actor, code: str, version: str, values: Mapping[str, Any], new_facet: str = "", reason: str = ""
) -> Outcome:
    """Saves a draft, or any axis's name and notes, and asks the council for the rest.

    `version` is `versions.version_of(axis)` as the editor saw it.
    """
    require(actor, Capability.ADMINISTER)
    axis = lock_axis(code)
    check_version(axis, version)
    if new_facet and not axis.is_draft:
        raise Refusal(_("Only a draft axis can take a new facet."), field="new_facet")
    values = validation.cleaned(Axis, values, columns.EDITABLE)
    with recording(actor, "axis.edit", reason=reason, subject=code, axis_code=code) as entry:
        values = columns.changed(axis, values) | _new_facet(new_facet, axis, values)
        values = columns.changed(axis, facets.completed(axis, values))
        direct = {name: value for name, value in values.items() if axis.is_draft or name in columns.FREE}
        validation.check_edit(axis, direct)
        entry.row_count = Axis.objects.filter(pk=code).update(**direct) if direct else 0
        entry.details = {"columns": sorted(direct)}
    if not (governed := {name: value for name, value in values.items() if name not in direct}):
        return Outcome(saved=bool(direct))
    payload = {"axis_code": code, "values": governed}
    return Outcome(
        saved=bool(direct), motion=propose(actor=actor, kind=changes.AmendAxis.kind, payload=payload, reason=reason)
    )


def _new_facet(code: str, axis: Axis, values: Mapping[str, Any]) -> dict[str, Any]:
    """Creates the facet, if one is asked for. Returns the values that bind the axis to it."""
    if not code:
        return {}
    validation.check_code(code, "new_facet")
    if values.get("vocabulary_source"):
        raise Refusal(_("Choose a vocabulary source or name a new facet, not both."), field="new_facet")
    if taken := Facet.objects.filter(same_name("code", code)).first():
        raise Refusal(_("There is already a facet %(facet)s.") % {"facet": taken.code}, field="new_facet")
    after = facets.edited(axis, values)
    host_writes.insert(
        Facet,
        code=code,
        name=str(after),
        description=after.notes,
        cardinality=after.cardinality,
        max_labels_per_entity=after.max_labels_per_entity,
    )
    return {"vocabulary_source": VOCABULARY_PREFIX + code}
