"""The detectors that come with the console. To add one, write `sql/detectors/<name>.sql` and list it here."""

from django.utils.translation import gettext_lazy as _

from governance.assurance.detectors import Detector

STANDARD_DETECTORS = (
    Detector(
        "label_orphan",
        _("Label with no approval"),
        _("A label on a reviewed axis that no reviewer approved."),
        _("Adopt it as a candidate, so that it is reviewed, or remove it."),
    ),
    Detector(
        "projection_lag",
        _("Approval with no label"),
        _("An approved candidate whose label is missing from the host."),
        _("Restore the label, or retract the approval."),
    ),
    Detector(
        "unbacked_approval",
        _("Approval with no decision"),
        _("An approval with no applied request behind it."),
        _("Retract it. Then ask an auditor to check the ledger, and to find who wrote it."),
    ),
    Detector(
        "unrecorded_change",
        _("Approval changed off the record"),
        _("An approved label whose values differ from the last entry in its history."),
        _("Compare it with its history, and retract it if it is wrong. Ask the database's owner who changed it."),
    ),
    Detector(
        "risk_lowered",
        _("Risk level lowered"),
        _("An action whose risk level was lowered in the database. The earlier quorum still holds."),
        _("An admin can ask the council to accept it, under Policies. Or ask the database's owner to raise it again."),
    ),
    Detector(
        "cardinality_breach",
        _("Too many labels"),
        _("An entity with more labels on an axis than the axis allows."),
        _("Retract or remove a value, or ask the council to raise the limit."),
    ),
    Detector(
        "facet_limit_mismatch",
        _("Axis and facet with different limits"),
        _("An active axis whose facet allows more or fewer labels than it does. The stricter limit holds."),
        _("An admin can ask the council to change the axis's limit, or the database's owner to change the facet's."),
    ),
    Detector(
        "stale_candidate",
        _("Stale candidate"),
        _("A candidate that has waited longer than its coverage rule allows."),
        _("Approve or reject it."),
    ),
    Detector(
        "deprecated_topic",
        _("Deprecated topic in use"),
        _("A candidate or a label whose topic is deprecated or retired."),
        _("Reject or retract it, and propose the topic's replacement."),
    ),
    Detector(
        "text_changed",
        _("Label whose text has changed"),
        _("A label whose entity's title or text is no longer what the reviewer approved."),
        _("Open its card and read what changed. Then confirm the label, or retract it."),
    ),
    Detector(
        "entity_gone",
        _("Label on a deleted entity"),
        _("A label on a reviewed axis whose entity is deleted or retired, or no longer has a row."),
        _("Retract the label, or ask the database's owner to restore the entity."),
    ),
    Detector(
        "unborn_axis",
        _("Axis with no birth"),
        _("An active axis that has no row in the birth registry."),
        _("Ask the database's owner to register its birth."),
    ),
    Detector(
        "unborn_topic",
        _("Topic with no birth"),
        _("An active topic that has no row in the birth registry."),
        _("Ask the database's owner to register its birth."),
    ),
    Detector(
        "facet_without_axis",
        _("Facet with no axis"),
        _("A facet that no axis takes its topics from."),
        _("An operator can run `axis-console setup`, which gives every facet an axis."),
    ),
    Detector(
        "axis_without_owner",
        _("Axis with no owner"),
        _("An axis that names nobody as its owner."),
        _("An admin can edit the axis and name one."),
    ),
    Detector(
        "axis_without_rule",
        _("Axis with no coverage rule"),
        _("An axis whose coverage rule is blank or does not exist."),
        _("An admin can edit the axis and choose one."),
    ),
    Detector(
        "authority_mismatch",
        _("Authority against lifecycle"),
        _("A logical unit whose authority is missing, is not draft or enacted, or disagrees with its lifecycle."),
        _("Ask the unit's owner to correct it with the host's own tools."),
        {"tac_logical_unit": ["authority"]},
    ),
    Detector(
        "alias_without_target",
        _("Alias with no target"),
        _("An alias that has not ended, and points at a logical unit that does not exist."),
        _("An admin can end the alias, and add one that points at the right unit."),
        {"cutter_governance.canonical_address_alias": [], "tac_logical_unit": []},
    ),
    Detector(
        "document_gap",
        _("Document with gaps"),
        _("A document whose units skip a position, so that it may not rebuild whole."),
        _("Open the unit to see the gaps. Ask the document's owner to restore or renumber its units."),
        {"information_unit": ["doc_code", "sort_order", "deleted_at"]},
    ),
    Detector(
        "tree_path_mismatch",
        _("Tree path against the graph"),
        _("A unit whose row in iu_tree_path disagrees with the units that contain it."),
        _("Ask the database's owner to rebuild the tree from the graph."),
        {"information_unit": [], "iu_relation": ["valid_time"], "iu_tree_path": ["path_ids", "root_unit_id"]},
    ),
)
