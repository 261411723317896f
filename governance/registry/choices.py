"""The vocabularies of the registry's columns. The table's CHECK constraints hold the same values."""

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Family(TextChoices):
    STRUCTURAL = "structural", _("Structural")
    LABEL = "label", _("Label")
    SEMANTIC = "semantic", _("Semantic")
    PIVOT = "pivot", _("Pivot")
    SYSTEM = "system", _("System")


class Kind(TextChoices):
    DETERMINISTIC = "deterministic", _("By rule")
    UNCERTAIN = "uncertain", _("Needs review")
    SYSTEM = "system", _("System")


class Scope(TextChoices):
    GLOBAL = "global", _("Global")
    DOMAIN = "domain-local", _("One domain")
    OBJECT = "object-local", _("One object")


class NodeKind(TextChoices):
    TAXONOMY = "taxonomy_node", _("Topic")
    UNIT = "information_unit", _("Information unit")
    ENTITY = "born_entity", _("Entity")


class RelationStore(TextChoices):
    UNIT_RELATIONS = "iu_relation", _("Unit relations")
    EDGES = "universal_edges", _("Edges")
    PARENT = "taxonomy_parent", _("Topic parents")
    ENTITY_RELATIONS = "entity_relations", _("Entity relations")
    NONE = "none", _("None")


class AssignmentStore(TextChoices):
    LABELS = "entity_labels", _("Labels")
    TAGS = "iu_metadata_tag", _("Unit tags")
    ASSIGNMENTS = "axis_assignment", _("Review records")
    UNIT_PARENT = "iu_parent_ref", _("Unit containers")
    INTRINSIC = "intrinsic", _("The entity's own row")


class Lifecycle(TextChoices):
    BIRTH = "birth", _("Draft")
    REGISTER = "register", _("Complete draft")
    ACTIVE = "active", _("Active")
    DEPRECATE = "deprecate", _("Deprecated")
    RETIRE = "retire", _("Retired")


class Status(TextChoices):
    CANDIDATE = "CANDIDATE", pgettext_lazy("an axis or a topic", "Candidate")
    PROVISIONAL = "PROVISIONAL", _("Provisional")
    ACTIVE = "ACTIVE", _("Active")
    DEPRECATED = "DEPRECATED", _("Deprecated")
    RETIRED = "RETIRED", _("Retired")


class Cardinality(TextChoices):
    SINGLE = "single", _("One label")
    MULTIPLE = "multiple", _("Several labels")


class SourceKind(TextChoices):
    TABLE = "DB_TABLE", _("Table")
    VIEW = "DB_VIEW", _("View")
    FUNCTION = "DB_FN", _("Function")
    ADAPTER = "HOST_ADAPTER", _("Outside program")
    DERIVED = "SYNTHETIC_DERIVED", _("Derived from an axis")
    CROSS = "CROSS_PRODUCT", _("Cross product of axes")


class GovernanceClass(TextChoices):
    OFFICIAL = "OFFICIAL", _("Official")
    CANDIDATE = "CANDIDATE", pgettext_lazy("an axis or a topic", "Candidate")
    SYNTHETIC = "SYNTHETIC", _("Synthetic")
    DERIVED = "DERIVED", _("Derived")


# An admin gives these. The other two follow from the axis's lifecycle.
CHOSEN_CLASSES = (GovernanceClass.SYNTHETIC, GovernanceClass.DERIVED)


class CountSemantics(TextChoices):
    ADDITIVE = "ADDITIVE", _("Additive")
    NON_ADDITIVE = "NON_ADDITIVE", _("Not additive")
    PARTIAL = "PARTIAL", _("Partial")
    MIXED = "MIXED", _("Mixed")


class RenderKind(TextChoices):
    TREE = "tree", _("Tree")
    GROUPED = "grouped_list", _("Grouped list")
    LEAVES = "leaf_list", _("Leaf list")
    CROSS = "derived_cross", _("Cross table")
