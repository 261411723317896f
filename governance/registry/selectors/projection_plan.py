"""Works out the facet projection. It only reads, and can do so before the registry is created or extended."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from governance.audit.models import Event
from governance.core import sql
from governance.core.errors import Refusal
from governance.host.models import Facet
from governance.host.selectors import catalog
from governance.registry import facets
from governance.registry.choices import Cardinality, Family, GovernanceClass, Kind, Lifecycle, Status
from governance.registry.models import COLLECTION, DEFAULT_RULE, VOCABULARY_PREFIX, Axis
from governance.registry.selectors import owners, validation

ACTION = "setup.axes"
FACET_LIFECYCLES = {"active": Lifecycle.ACTIVE, "deprecated": Lifecycle.DEPRECATE}
STATUS_LIFECYCLES: dict[str, str] = {
    Status.ACTIVE: Lifecycle.ACTIVE,
    Status.DEPRECATED: Lifecycle.DEPRECATE,
    Status.RETIRED: Lifecycle.RETIRE,
}
Values = dict[str, Any]


class ProjectionPlan:
    """`created`, `bound` and `retired` map axis codes to the values to write."""

    def __init__(self, uncertain: Mapping[str, str], *, may_add_facets: bool) -> None:
        self.created: dict[str, Values] = {}
        self.bound: dict[str, Values] = {}
        self.retired: dict[str, Values] = {}
        self.axes = _stored_axes()
        self.owners = [owner.code for owner in owners.active_owners() or []]
        has_history = catalog.has_table(Axis.history.model._meta.db_table, "governance")
        self.recorded = set(Axis.history.values_list("axis_code", flat=True)) if has_history else set()

        known = list(Facet.objects.order_by("sort", "code")) if catalog.has_table("taxonomy_facets") else []
        self.new_facets = [
            Facet(code=code, name=uncertain[code], cardinality=Cardinality.MULTIPLE, status="active")
            for code in sorted(set(uncertain) - {facet.code for facet in known})
        ]
        for facet in self.new_facets:
            if not may_add_facets:
                raise Refusal(_("There is no facet %(facet)s.") % {"facet": facet.code})
            validation.check_code(facet.code, "uncertain")
        for axis in self.axes:
            if axis.pk not in self.recorded:
                self._adopt(axis)
        for facet in (*known, *self.new_facets):
            self._project(facet, uncertain.get(facet.code))

    @property
    def born(self) -> list[str]:
        return [code for code, values in self.created.items() if values["lifecycle_status"] != Lifecycle.REGISTER]

    def _adopt(self, axis: Axis) -> None:
        """An axis older than the console has no history. Filling in its binding gives it a first entry."""
        named_owner = owners.governing_body(axis)
        implied = {
            "governance_class": GovernanceClass.CANDIDATE if axis.is_draft else GovernanceClass.OFFICIAL,
            "source_kind": sql.value(sql.load("registry/source_kind"), [axis.node_source]),
            "owner_scope_ref": owners.columns_for(named_owner)["owner_scope_ref"] if named_owner else "",
            "coverage_rule_ref": DEFAULT_RULE,
        }
        self._bind(axis, {name: getattr(axis, name) or value for name, value in implied.items()})

    def _project(self, facet: Facet, reviewed_code: str | None) -> None:
        axes = [axis for axis in self.axes if axis.facet_code == facet.code]
        if axes and (reviewed_code is None or any(axis.pk == reviewed_code and axis.is_reviewed for axis in axes)):
            return
        for axis in axes:
            self._give_way(axis, reviewed_code)
        reviewed = reviewed_code is not None
        kind = facets.storage(reviewed=reviewed) | {"axis_kind": Kind.UNCERTAIN if reviewed else Kind.DETERMINISTIC}
        source = facets.source(facet.code, facet.cardinality)
        carried = {
            "axis_family": Family.LABEL,
            "vocabulary_source": VOCABULARY_PREFIX + facet.code,
            "cardinality": facet.cardinality or Cardinality.MULTIPLE,
            "max_labels_per_entity": max(facet.max_labels_per_entity or 0, 0),
        }
        if earlier := self._axis_to_bind(facet, reviewed_code):
            unset = {name: value for name, value in source.items() if getattr(earlier, name) is None}
            # The limits of an axis that is already bound may have been edited since.
            self._bind(earlier, kind | unset | ({} if earlier in axes else carried))
        else:
            self._create(facet, reviewed_code, kind | source | carried)

    def _bind(self, axis: Axis, values: Values) -> None:
        self.bound.setdefault(axis.pk, {}).update(values)
        vars(axis).update(values)

    def _create(self, facet: Facet, reviewed_code: str | None, values: Values) -> None:
        code = reviewed_code or f"AX-{facet.code}"
        if reviewed_code:
            validation.check_code(code, "uncertain")
        if code in self.created or any(axis.pk == code for axis in self.axes):
            raise Refusal(
                _("Axis %(axis)s already exists and does not belong to facet %(facet)s.")
                % {"axis": code, "facet": facet.code}
            )
        self.created[code] = values | {
            "axis_name": facet.name,
            "notes": facet.description,
            "lifecycle_status": FACET_LIFECYCLES.get(facet.status or "", Lifecycle.REGISTER),
            **(owners.columns_for(self.owners[0]) if self.owners else {"owner_scope_ref": ""}),
            "coverage_rule_ref": DEFAULT_RULE,
        }

    def _give_way(self, axis: Axis, reviewed_code: str | None) -> None:
        """An earlier run without `--uncertain` can be corrected, until someone has relied on its axis."""
        if axis.is_draft or axis.lifecycle_status == Lifecycle.RETIRE:
            return
        edited = made_by_setup = False
        if axis.pk in self.recorded:
            by_setup = Event.objects.filter(action=ACTION, pk__in=axis.history.values("history_event_id"))
            edited = axis.history.exclude(history_event_id__in=by_setup).exists()
            made_by_setup = axis.history.filter(history_type="+").exists()
        if axis.is_reviewed or edited or not (made_by_setup or axis.pk == reviewed_code):
            raise Refusal(
                _("Facet %(facet)s already has the axis %(axis)s. Ask the council to change that axis.")
                % {"facet": axis.facet_code, "axis": axis.pk}
            )
        if axis.pk != reviewed_code:
            self.retired[axis.pk] = {"lifecycle_status": Lifecycle.RETIRE}

    def _axis_to_bind(self, facet: Facet, reviewed_code: str | None) -> Axis | None:
        """An axis that already reads this facet: the one named, or else the oldest."""
        for axis in self.axes:
            if axis.lifecycle_status == Lifecycle.RETIRE or reviewed_code not in (None, axis.pk):
                continue
            unbound = not axis.vocabulary_source and axis.node_source == facets.NODE_TABLE
            wanted = axis.node_filter if unbound and isinstance(axis.node_filter, dict) else {}
            if facet.code in (axis.facet_code, wanted.get("facet_code")) or wanted.get("facet_id", "") == facet.pk:
                return axis
        return None


def _stored_axes() -> list[Axis]:
    """Oldest first, with the values that the migration gives to any column that the table still lacks."""
    if not catalog.has_table(COLLECTION):
        return []
    names = {field.name for field in Axis._meta.fields}
    rows = sql.column("SELECT to_json(r) FROM public.axis_registry r")
    rows.sort(key=lambda row: (str(row.get("created_at")), row["axis_code"]))
    axes = [Axis(**{name: value for name, value in row.items() if name in names}) for row in rows]
    for axis in axes:
        axis.lifecycle_status = STATUS_LIFECYCLES.get(axis.status, axis.lifecycle_status)
    return axes
