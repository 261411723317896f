"""The host's event types, under one of which an axis's findings can be reported as issues."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from governance.core import sql
from governance.host.selectors import catalog
from governance.registry.models import Axis

TABLE = "event_type_registry"
ISSUES = "system_issues"
DOMAIN = "governance"


@dataclass(frozen=True)
class IssueType:
    name: str
    severity: str | None
    active: bool


def known() -> dict[str, IssueType] | None:
    """The governance domain's types by name. None on a host that has no such list."""
    if not {"event_domain", "event_type", "active"} <= catalog.columns(TABLE).keys():
        return None
    return {row["name"]: IssueType(**row) for row in sql.rows(sql.load("registry/issue_types"), [DOMAIN])}


def named_by(axis: Axis, types: dict[str, IssueType] | None) -> IssueType | None:
    """A host's own row may put the domain before the type."""
    path = axis.issue_path_ref.strip()
    names = [path, *(path.removeprefix(DOMAIN + mark) for mark in ".:/")]
    return next((types[name] for name in names if name in types), None) if types else None


def log_blocker() -> str | None:
    """Why the console cannot write to the host's issue log, if it cannot."""
    if catalog.has_table(ISSUES) and sql.value(sql.load("registry/can_log_issues")):
        return None
    return _("The database has no system_issues and fn_log_issue that the console may use.")


def reporting_blocker(axis: Axis, types: dict[str, IssueType] | None) -> str | None:
    """Why a scan does not report this axis's findings under the type that it names, if it does not."""
    if types is None:
        return _("The database has no table event_type_registry that the console may read.")
    if (found := named_by(axis, types)) is None:
        return _("There is no governance event type %(type)s.") % {"type": axis.issue_path_ref}
    if not found.active:
        return _("The event type %(type)s is not active.") % {"type": found.name}
    if not axis.is_in_force:
        return _("The axis is not active.")
    return log_blocker()
