"""What a detector is, and the list of those that a scan runs.

A detector's statement, `sql/detectors/<name>.sql`, is one SELECT, so it reads one snapshot. It gives a row per
finding, with a `key` that stays the same while the cause does. The columns in `SUBJECT` are optional, and become
links and filters. Any other column is shown as a detail. An accepted finding reopens when a detail changes, so give
dates, never ages. The statement takes no parameters.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext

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

    def missing_columns(self) -> list[str]:
        """The tables and columns that this host does not have, or that the console may not read."""
        missing = []
        for name, wanted in self.needs.items():
            schema, _dot, table = name.rpartition(".")
            present = catalog.columns(table, schema or "public")
            missing += [f"{name}.{column}" for column in wanted if column not in present] if present else [name]
        return missing


DETECTORS: dict[str, Detector] = {}


def register(detector: Detector) -> None:
    DETECTORS[detector.name] = detector


def declare(name: str, title: Any, meaning: Any, advice: Any, needs: Mapping[str, Sequence[str]] | None = None) -> None:
    register(Detector(name, title, meaning, advice, needs or {}))


def named(name: str) -> Detector:
    """Findings outlive a detector that a later release drops."""
    return DETECTORS.get(name) or Detector(name, name, gettext("This release has no such detector."), "")
