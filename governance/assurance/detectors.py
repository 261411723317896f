"""The detectors. To add one, write `sql/detectors/<name>.sql` and declare it at the end of this file.

The file is one SELECT, so it reads one snapshot. It gives a row per fault, with a `key` that stays
the same while the fault does. The columns in `SUBJECT` are optional, and become links and filters.
Any other column is shown as a detail. An accepted finding reopens when a detail changes, so give
dates, never ages. The statement takes no parameters.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.core import sql
from governance.host.selectors import catalog

SUBJECT = {
    "axis_code": "text",
    "entity_collection": "text",
    "entity_code": "text",
    "node_code": "text",
    "assignment_id": "uuid",
}


@dataclass(frozen=True)
class Detector:
    """`needs` maps each optional table, as "name" or "schema.name", to the columns that the statement reads."""

    name: str
    title: Any
    meaning: Any
    advice: Any
    needs: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def statement(self) -> str:
        return sql.load(f"assurance/detectors/{self.name}").strip().removesuffix(";")

    def lacks(self) -> list[str]:
        """The tables and columns that this host does not have, or that the console may not read."""
        missing = []
        for name, wanted in self.needs.items():
            schema, _dot, table = name.rpartition(".")
            present = catalog.columns(table, schema or "public")
            missing += [f"{name}.{column}" for column in wanted if column not in present] if present else [name]
        return missing


DETECTORS: dict[str, Detector] = {}


def declare(name: str, title: Any, meaning: Any, advice: Any, needs: Mapping[str, Sequence[str]] | None = None) -> None:
    DETECTORS[name] = Detector(name, title, meaning, advice, needs or {})


def named(name: str) -> Detector:
    """Findings outlive a detector that a later release drops."""
    return DETECTORS.get(name) or Detector(name, name, gettext("This release has no such detector."), "")


declare(
    "label_orphan",
    _("Label with no approval"),
    _("A label on a reviewed axis that no approved assignment backs."),
    _("Adopt it as a candidate, so that it is reviewed, or remove it."),
)
declare(
    "projection_lag",
    _("Approval with no label"),
    _("An approved assignment whose label is missing."),
    _("Restore the label, or retract the assignment."),
)
declare(
    "cardinality_breach",
    _("Too many labels"),
    _("An entity with more values on an axis than the axis allows."),
    _("Retract or remove a value, or ask the council to raise the limit."),
)
declare(
    "stale_candidate",
    _("Stale candidate"),
    _("A candidate that has waited longer than its coverage rule allows."),
    _("Approve or reject it."),
)
declare(
    "deprecated_topic",
    _("Assignment on a deprecated topic"),
    _("A candidate or an approved assignment whose topic is deprecated or retired."),
    _("Reject or retract it, and propose the topic's replacement."),
)
declare(
    "unborn_axis",
    _("Axis with no birth"),
    _("An active axis that has no row in the birth registry."),
    _("Ask the database's owner to register its birth."),
)
declare(
    "unborn_topic",
    _("Topic with no birth"),
    _("An active topic that has no row in the birth registry."),
    _("Ask the database's owner to register its birth."),
)
declare(
    "facet_without_axis",
    _("Facet with no axis"),
    _("A facet that no axis takes its topics from."),
    _("An operator can run `axis-console setup`, which gives every facet an axis."),
)
declare(
    "axis_without_owner",
    _("Axis with no owner"),
    _("An axis that names nobody as its owner."),
    _("An admin can edit the axis and name one."),
)
declare(
    "axis_without_rule",
    _("Axis with no coverage rule"),
    _("An axis whose coverage rule is blank or does not exist."),
    _("An admin can edit the axis and choose one."),
)
declare(
    "authority_mismatch",
    _("Authority against lifecycle"),
    _("A logical unit whose authority is missing, is not draft or enacted, or disagrees with its lifecycle."),
    _("Ask the unit's owner to correct it with the host's own tools."),
    {"tac_logical_unit": ["authority"]},
)
declare(
    "alias_without_target",
    _("Alias with no target"),
    _("An alias that has not ended, and points at a logical unit that does not exist."),
    _("An admin can end the alias, and add one that points at the right unit."),
    {"cutter_governance.canonical_address_alias": [], "tac_logical_unit": []},
)
declare(
    "document_gap",
    _("Document with gaps"),
    _("A document whose units skip a position, so that it may not rebuild whole."),
    _("Open the unit to see the gaps. Ask the document's owner to restore or renumber its units."),
    {"information_unit": ["doc_code", "sort_order", "deleted_at"]},
)
declare(
    "tree_path_mismatch",
    _("Tree path against the graph"),
    _("A unit whose row in iu_tree_path disagrees with the units that contain it."),
    _("Ask the database's owner to rebuild the tree from the graph."),
    {"information_unit": [], "iu_relation": ["valid_time"], "iu_tree_path": ["path_ids", "root_unit_id"]},
)
