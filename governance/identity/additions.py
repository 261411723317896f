"""What each upgrade adds, and what counts as data in it: whatever applying the upgrade again would not restore."""

from dataclasses import dataclass

from governance.core import sql
from governance.identity.selectors.units import AUTHORITY_OF, FORMAT


@dataclass(frozen=True)
class Addition:
    """A column, a table or a schema. `holds_data` is a condition on a row. All of it is trusted SQL."""

    schema: str
    table: str = ""
    column: str = ""
    type: str = ""
    statements: tuple[str, ...] = ()
    holds_data: str = ""
    optional: bool = False

    @property
    def kind(self) -> str:
        return "COLUMN" if self.column else "TABLE" if self.table else "SCHEMA"

    @property
    def name(self) -> str:
        return ".".join(filter(None, (self.schema, self.table, self.column)))

    @property
    def relation(self) -> str:
        return f"{self.schema}.{self.table}"

    @property
    def mark(self) -> str:
        """The comment that makes it the console's. It survives a dump, and does not pass to a copy or a namesake."""
        return f"axis-console upgrade_host added {self.name}. Its rollback relies on this comment."

    @property
    def forward(self) -> list[str]:
        return [*self.statements, f"COMMENT ON {self.kind} {self.name} IS '{self.mark}'"]

    @property
    def backward(self) -> str:
        if self.column:
            return f"ALTER TABLE {self.relation} DROP COLUMN {self.column}"
        return f"DROP {self.kind} {self.name}"


def _column(relation: str, name: str, definition: str, holds_data: str, *then: str, optional: bool = False) -> Addition:
    schema, table = relation.split(".")
    statements = (f"ALTER TABLE {relation} ADD COLUMN {name} {definition}", *then)
    return Addition(schema, table, name, definition.split()[0], statements, holds_data, optional)


def _format_version(relation: str, *, optional: bool = False) -> Addition:
    name = "canonical_address_format_version"
    definition = f"text NOT NULL DEFAULT '{FORMAT}'"
    return _column(relation, name, definition, f"{name} IS DISTINCT FROM '{FORMAT}'", optional=optional)


def _default_authority(relation: str) -> str:
    """A separate step, because a default given with ADD COLUMN would fill the existing rows."""
    return f"ALTER TABLE {relation} ALTER COLUMN authority SET DEFAULT 'draft'"


UNITS, SANDBOX, BIRTHS = "public.tac_logical_unit", "sandbox_tac.logical_unit", "public.birth_registry"
_CASES = " ".join(f"WHEN '{lifecycle}' THEN '{authority}'" for lifecycle, authority in AUTHORITY_OF.items())
BACKFILL = f"CASE lifecycle_status {_CASES} END"

UPGRADES = {
    "eld": (
        _column(BIRTHS, "canonical_address", "text", "canonical_address IS NOT NULL"),
        _column(BIRTHS, "owner", "text", "owner IS NOT NULL"),
        _column(BIRTHS, "jsonb_profile", "jsonb NOT NULL DEFAULT '{}'", "jsonb_profile <> '{}'"),
    ),
    "phase-alpha": (
        # The backfill comes after the table's last ALTER, which a deferred trigger of the host's would block.
        _format_version(UNITS),
        _column(
            UNITS,
            "authority",
            "text",
            f"authority IS DISTINCT FROM {BACKFILL}",
            _default_authority(UNITS),
            f"UPDATE {UNITS} SET authority = {BACKFILL} WHERE authority IS NULL",
        ),
        _format_version(SANDBOX, optional=True),
        _column(SANDBOX, "authority", "text", "authority IS NOT NULL", _default_authority(SANDBOX), optional=True),
        Addition(
            "cutter_governance",
            statements=(
                "CREATE SCHEMA cutter_governance",
                "GRANT USAGE ON SCHEMA cutter_governance TO governance_console",
            ),
        ),
        Addition(
            "cutter_governance",
            "canonical_address_alias",
            statements=tuple(sql.load("identity/upgrades/alias_table").strip().removesuffix(";").split(";\n")),
            holds_data="true",
        ),
    ),
}
