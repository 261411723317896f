from psycopg.types.json import Jsonb

from governance.core import sql
from governance.explorer.models import Settings
from governance.explorer.selectors import contract
from governance.explorer.services import sources
from governance.registry.models import Axis
from tests.support.factories import OPERATOR

VIEW = "governance.v_rp_universal_node_ui_contract_current"

# The axes that docs/explorer.md gives as examples.
EXAMPLES = {
    "AX-PROCESS": {
        "axis_name": "Processes",
        "source_kind": "DB_TABLE",
        "node_source": "workflows",
        "node_filter": {"status_in": ["active", "draft"]},
        "count_semantics": "ADDITIVE",
        "ui_render_kind": "tree",
    },
    "AX-TRIGGER": {
        "axis_name": "Triggers",
        "source_kind": "SYNTHETIC_DERIVED",
        "derived_from": ["AX-PROCESS"],
        "node_filter": {"group_by": "trigger_kind"},
        "governance_class": "SYNTHETIC",
        "count_semantics": "ADDITIVE",
        "ui_render_kind": "leaf_list",
    },
    "AX-PXT": {
        "axis_name": "Processes by trigger",
        "source_kind": "CROSS_PRODUCT",
        "derived_from": ["AX-PROCESS", "AX-TRIGGER"],
        "governance_class": "DERIVED",
        "count_semantics": "NON_ADDITIVE",
        "ui_render_kind": "derived_cross",
    },
    "AX-CONTAINMENT": {
        "axis_name": "Containment",
        "source_kind": "DB_TABLE",
        "node_source": "information_unit",
        "relation_source": "iu_relation",
        "node_filter": {
            "deleted_at_is_null": True,
            "map": {"code": "canonical_address", "key": "id"},
            "edges": {
                "parent": "source_unit_id",
                "child": "target_unit_id",
                "where": {"relation_type": "contains", "relation_status": "active"},
                "connected_only": True,
            },
        },
        "count_semantics": "NON_ADDITIVE",
        "ui_render_kind": "tree",
    },
}


def register(code, **columns):
    """One INSERT that names only these columns."""
    columns = {"axis_code": code} | columns
    values = [Jsonb(value) if name in {"node_filter", "derived_from"} else value for name, value in columns.items()]
    sql.execute(f"INSERT INTO axis_registry ({', '.join(columns)}) VALUES ({', '.join(['%s'] * len(values))})", values)


def allow(*names, purpose="source"):
    return [sources.allow_source(actor=OPERATOR, name=name, purpose=purpose) for name in names]


def register_examples():
    allow("workflows", "information_unit", "iu_relation")
    for code, columns in EXAMPLES.items():
        if not Axis.objects.filter(pk=code).exists():
            register(code, **columns)


def over(definition, name="src", code="AX-X", **columns):
    """Creates a host object, allows it, and registers an axis over it."""
    sql.execute(definition)
    allow(name)
    register(code, node_source=name, **columns)


def nodes(axis_code):
    rows = sql.rows(f"SELECT * FROM {VIEW} WHERE axis_code = %s ORDER BY sort_order", [axis_code])
    return {row["node_code"]: row for row in rows}


def counts(axis_code):
    return {code: (row["count_value"], row["reliability_label"]) for code, row in nodes(axis_code).items()}


def mark(axis_code):
    """The status and cause of a marked axis."""
    (row,) = nodes(axis_code).values()
    assert (row["node_code"], row["count_value"], row["reliability_label"]) == (None, None, "SOURCE_ERROR")
    return row["source_status"], row["source_error"]


def read(axis_code):
    return contract.read(Axis.objects.get(pk=axis_code))


def set_limits(**values):
    Settings.objects.update(**values)


def label(topic, first, last):
    """Gives a topic to the made-up entities `first` to `last`."""
    sql.execute(
        "INSERT INTO entity_labels (entity_code, label_code) SELECT 'E-' || n, %s FROM generate_series(%s, %s) n",
        [topic, first, last],
    )


def contain(*pairs):
    """Records that one sample unit contains another, by their numbers."""
    for pair in pairs:
        sql.execute(
            "INSERT INTO iu_relation (source_unit_id, target_unit_id, relation_type) VALUES (%s, %s, 'contains')",
            [f"00000000-0000-4000-8000-{number:012}" for number in pair],
        )
