"""Projects every facet to one axis, and binds the axes that a host already has."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from governance.audit import births, host_writes
from governance.audit.models import Event
from governance.audit.recording import current, recording
from governance.core import locks, sql
from governance.core.actors import Actor, name_of
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.host import standalone
from governance.host.models import Facet
from governance.registry import choices, facets, references, validation
from governance.registry.locking import lock_registry
from governance.registry.models import COLLECTION, DEFAULT_RULE, VOCABULARY_PREFIX, Axis

ACTION = "setup.axes"
LIFECYCLES = {"active": choices.Lifecycle.ACTIVE, "deprecated": choices.Lifecycle.DEPRECATE}


@dataclass
class Projection:
    created: list[str] = field(default_factory=list)
    bound: list[str] = field(default_factory=list)
    retired: list[str] = field(default_factory=list)


@service
def project_facets(*, actor: Actor, uncertain: Mapping[str, str]) -> Projection:
    """`uncertain` maps the facets that are reviewed to their axis codes. A second run changes nothing."""
    require(actor, Capability.ADMINISTER)
    lock_registry()
    done = Projection()
    with recording(actor, ACTION) as entry:
        rules = sql.execute(sql.load("registry/default_coverage_rule"), {"code": DEFAULT_RULE})
        _record_earlier_axes(done)
        _check_facets_exist(uncertain)
        for facet in Facet.objects.order_by("sort", "code"):
            _project(facet, uncertain.get(facet.code), name_of(actor), done)
        active = Axis.objects.filter(pk__in=done.created).exclude(lifecycle_status=choices.Lifecycle.REGISTER)
        births.ensure_born(COLLECTION, list(active.values_list("pk", flat=True)))
        entry.row_count = rules + len({*done.created, *done.bound, *done.retired})
        entry.details = vars(done)
    return done


def _record_earlier_axes(done: Projection) -> None:
    """An axis older than the console has no history. Filling in its binding gives it a first entry."""
    for axis in Axis.objects.exclude(pk__in=Axis.history.values("axis_code")):
        official = choices.GovernanceClass.CANDIDATE if axis.is_draft else choices.GovernanceClass.OFFICIAL
        named_owner = next(iter((axis.owner_governance_ref or "").split()), "")
        Axis.objects.filter(pk=axis.pk).update(
            governance_class=axis.governance_class or official,
            source_kind=axis.source_kind or sql.value(sql.load("registry/source_kind"), [axis.node_source]),
            owner_scope_ref=axis.owner_scope_ref or (named_owner if named_owner in _owners() else ""),
            coverage_rule_ref=axis.coverage_rule_ref or DEFAULT_RULE,
        )
        done.bound.append(axis.pk)


def _check_facets_exist(uncertain: Mapping[str, str]) -> None:
    for code in sorted(set(uncertain) - set(Facet.objects.values_list("code", flat=True))):
        if not standalone.is_standalone():
            raise Refusal(_("There is no facet %(facet)s.") % {"facet": code})
        host_writes.insert(Facet, code=code, name=uncertain[code], cardinality=choices.Cardinality.MULTIPLE)


def _project(facet: Facet, reviewed_code: str | None, creator: str, done: Projection) -> None:
    axes = list(Axis.objects.filter(vocabulary_source=VOCABULARY_PREFIX + facet.code).order_by("created_at"))
    if axes and (reviewed_code is None or any(axis.pk == reviewed_code and axis.is_reviewed for axis in axes)):
        return
    locks.lock_axes([axis.pk for axis in axes], exclusive=True)
    for axis in axes:
        _give_way(axis, facet, reviewed_code, done)
    binding = _binding(facet, reviewed=reviewed_code is not None)
    if earlier := _axis_to_bind(facet, reviewed_code):
        if earlier in axes:  # Its limits may have been edited since it was bound.
            binding = {name: binding[name] for name in ("axis_kind", *facets.storage(reviewed=True))}
        unset = {name: value for name, value in _source(facet).items() if getattr(earlier, name) is None}
        Axis.objects.filter(pk=earlier.pk).update(**binding, **unset)
        done.bound += [] if earlier.pk in done.bound else [earlier.pk]
        return
    code = reviewed_code or f"AX-{facet.code}"
    if reviewed_code:
        validation.check_code(code, "uncertain")
    if Axis.objects.filter(pk=code).exists():
        raise Refusal(
            _("Axis %(axis)s already exists and does not belong to facet %(facet)s.")
            % {"axis": code, "facet": facet.code}
        )
    Axis.objects.create(
        axis_code=code,
        axis_name=facet.name,
        notes=facet.description,
        lifecycle_status=LIFECYCLES.get(facet.status or "", choices.Lifecycle.REGISTER),
        owner_scope_ref=next(iter(_owners()), ""),
        coverage_rule_ref=DEFAULT_RULE,
        created_by=creator,
        **binding,
        **_source(facet),
    )
    done.created.append(code)


def _give_way(axis: Axis, facet: Facet, reviewed_code: str | None, done: Projection) -> None:
    """An earlier run without `--uncertain` can be corrected, until someone has relied on its axis."""
    if axis.is_draft or axis.lifecycle_status == choices.Lifecycle.RETIRE:
        return
    by_setup = Event.objects.filter(action=ACTION, pk__in=axis.history.values("history_event_id"))
    edited = axis.history.exclude(history_event_id__in=by_setup).exclude(history_event_id=current().id).exists()
    made_by_setup = axis.history.filter(history_type="+").exists()
    if axis.is_reviewed or edited or not (made_by_setup or axis.pk == reviewed_code):
        raise Refusal(
            _("Facet %(facet)s already has the axis %(axis)s. Ask the council to change that axis.")
            % {"facet": facet.code, "axis": axis.pk}
        )
    if axis.pk != reviewed_code:
        Axis.objects.filter(pk=axis.pk).update(lifecycle_status=choices.Lifecycle.RETIRE)
        done.retired.append(axis.pk)


def _axis_to_bind(facet: Facet, reviewed_code: str | None) -> Axis | None:
    """An axis that already reads this facet: the one named, or else the oldest."""
    axes = Axis.objects.filter(pk=reviewed_code) if reviewed_code else Axis.objects.all()
    for axis in axes.exclude(lifecycle_status=choices.Lifecycle.RETIRE).order_by("created_at", "pk"):
        wanted = axis.node_filter if isinstance(axis.node_filter, dict) and axis.node_source == "taxonomy" else {}
        if facet.code in (axis.facet_code, wanted.get("facet_code")) or wanted.get("facet_id") == facet.pk:
            return axis
    return None


def _binding(facet: Facet, *, reviewed: bool) -> dict[str, Any]:
    return facets.storage(reviewed=reviewed) | {
        "axis_family": choices.Family.LABEL,
        "axis_kind": choices.Kind.UNCERTAIN if reviewed else choices.Kind.DETERMINISTIC,
        "vocabulary_source": VOCABULARY_PREFIX + facet.code,
        "cardinality": facet.cardinality or choices.Cardinality.MULTIPLE,
        "max_labels_per_entity": max(facet.max_labels_per_entity or 0, 0),
    }


def _source(facet: Facet) -> dict[str, Any]:
    return facets.source(facet.code, facet.cardinality)


def _owners() -> list[str]:
    return [owner.code for owner in references.owners() or []]
