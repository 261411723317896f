"""The sources that the registry names, and what reading each of them needs."""

from dataclasses import dataclass

from governance.core import sql
from governance.core.versions import latest_version
from governance.explorer.errors import limited
from governance.explorer.models import Purpose, Settings


@dataclass(frozen=True)
class Grant:
    statement: str
    grantable: bool


@dataclass(frozen=True)
class Located:
    """`missing_grants` are what governance_reader still needs in order to run it."""

    name: str
    missing_grants: list[Grant]


def locate(name: str, purpose: str) -> Located:
    """Finds a table, view or function in the catalog, or raises SourceError. An outside program has only a name."""
    if purpose == Purpose.ADAPTER:
        return Located(name, [])
    with limited(Settings.current().time_limit_ms):
        found = sql.rows("SELECT * FROM governance.explorer_locate(%s, %s)", [name, purpose])[0]
        needs = sql.rows(sql.load("explorer/needed_by"), found) if found["runs_code"] else []
    return Located(found["name"], [Grant(**need) for need in needs])


def settings_version() -> int:
    return latest_version(Settings.history)


def axes_by_source() -> dict[tuple[str, str], list[str]]:
    """The axes that name each source, by its purpose and name."""
    return {(row["purpose"], row["name"]): row["axes"] for row in sql.rows(sql.load("explorer/named_by"))}
