"""What the console expects of the host's tables. Their columns and types come from the models."""

from collections import defaultdict
from typing import Any

from django.apps import apps
from django.utils.translation import gettext_lazy as _

REQUIRED_TABLES = (
    "birth_registry",
    "collection_registry",
    "taxonomy_facets",
    "taxonomy",
    "label_rules",
    "entity_labels",
    "apr_action_types",
    "approval_requests",
    "apr_approvals",
)
OPTIONAL_TABLES = {
    "public.governance_registry": _("checking an axis's owner"),
    "public.species_collection_map": _("the species of a new birth"),
    "public.taxonomy_matrix": _("coverage of mandatory facets"),
    "public.universal_edges": _("links between topics"),
    "public.rp_grouping_policy": _("grouping in the explorer"),
    "public.information_unit": _("the titles and structure of units"),
    "public.unit_version": _("the text of units"),
    "public.iu_relation": _("containment between units"),
    "public.iu_tree_path": _("the tree of units"),
    "public.iu_metadata_tag": _("folding in unit tags"),
    "public.tac_logical_unit": _("resolving addresses"),
    "cutter_governance.canonical_address_alias": _("address aliases"),
}
# The card reads a unit's title and text from these. A table may be absent, but not present with a column missing.
CARD_COLUMNS = {
    "information_unit": {"id", "version_anchor_ref"},
    "unit_version": {"id", "unit_id", "body", "version_seq"},
}
# Columns of the required tables that reviewing can do without.
SPARE_COLUMNS = {
    "collection_registry": {"id", "code", "owner", "description_policy", "coverage_status", "birth_code_column"}
}
UPGRADE_COLUMNS = {"birth_registry": {"owner", "canonical_address", "jsonb_profile"}}
UNIQUE_KEYS = {
    "birth_registry": ("entity_code",),
    "entity_labels": ("entity_code", "label_code"),
    "taxonomy": ("code",),
    "label_rules": ("id",),
    "axis_registry": ("axis_code",),
}

# For each table that the console inserts into: whether reviewing needs that, and the columns that always get a value.
INSERTS = {
    "entity_labels": (True, "entity_code label_code assigned_by assigned_at"),
    "approval_requests": (
        True,
        "request_type title proposed_action source priority status action target_collection source_context"
        " proposed_action_code",
    ),
    "apr_approvals": (True, "apr_id approver approver_type decision rationale"),
    "apr_action_types": (True, "action_code description handler_ref risk_level"),
    "birth_registry": (
        True,
        "entity_code collection_name composition_level dot_origin born_at governance_role certified",
    ),
    "axis_registry": (
        True,
        "axis_code axis_name axis_family axis_kind scope owner_scope_ref coverage_rule_ref issue_path_ref cardinality"
        " max_labels_per_entity vocabulary_source node_kind relation_store assignment_store node_source node_filter"
        " root_rule lifecycle_status status created_by",
    ),
    "taxonomy": (False, "code name facet_id depth status date_created"),
    "taxonomy_facets": (False, "code name cardinality max_labels_per_entity"),
    "universal_edges": (
        False,
        "source_collection source_id source_code target_collection target_id target_code edge_type"
        " valid_time provenance",
    ),
}

WHOLE = ("integer", "bigint", "smallint")
TYPES = {
    "text": ("text", "character varying", "character", "citext", "enum"),
    "integer": WHOLE,
    "bigint": WHOLE,
    "smallint": WHOLE,
    "double precision": ("double precision", "real", "numeric", *WHOLE),
}


def mapped_columns(connection: Any) -> dict[str, dict[str, str]]:
    """`mapped_columns(...)["public.taxonomy"]["code"]` is the type that the console reads that column as."""
    tables: dict[str, dict[str, str]] = defaultdict(dict)
    for model in apps.get_models():
        if not model._meta.managed and "." in (table := model._meta.db_table.replace('"', "")):
            tables[table] |= {str(field.column): str(field.db_type(connection)) for field in model._meta.fields}
    return tables
