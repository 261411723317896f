"""Readable names for the actions of audit entries."""

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from governance.core import sql

NAMES = {
    "alias.add": _("Added an alias"),
    "alias.end": _("Ended an alias"),
    "assignment.approve": _("Approved"),
    "assignment.endorse": _("Voted, pending another reviewer"),
    "assignment.import": _("Imported candidates"),
    "assignment.propose": _("Proposed"),
    "assignment.reject": _("Rejected"),
    "assignment.retract": _("Retracted"),
    "birth.enrich": _("Enriched"),
    "entity.import": _("Imported entities"),
    "finding.accept": _("Accepted findings"),
    "finding.adopt": _("Adopted orphan labels as candidates"),
    "finding.remove": _("Removed orphan labels"),
    "finding.reopen": _("Reopened findings"),
    "finding.restore": _("Restored missing labels"),
    "host.rollback": _("Rolled back a host upgrade"),
    "host.upgrade": _("Upgraded the host"),
    "request.apply": _("Applied a request"),
    "request.expire": _("Closed an expired request"),
    "request.file": _("Filed a request"),
    "request.reject": _("Closed a defeated request"),
    "request.vote": _("Voted on a request"),
    "request.withdraw": _("Withdrew a request"),
    "sample.draw": _("Drew a sample"),
    "sample.stop": _("Stopped a sample"),
    "setup.axes": _("Set up axes from facets"),
    "setup.defaults": _("Installed default roles and policies"),
    "sql.delete": _("Deleted by outside SQL"),
    "sql.insert": _("Inserted by outside SQL"),
    "sql.update": _("Updated by outside SQL"),
    "token.issue": _("Made a token"),
    "token.revoke": _("Revoked a token"),
    "user.add": _("Added a person"),
}


def name_of(action: str) -> str:
    """An action with no name here, such as "api_key.rotate", reads "Api key: rotate"."""
    return str(NAMES.get(action) or capfirst(action.replace("_", " ").replace(".", ": ", 1)))


def in_use() -> list[str]:
    return sql.column(sql.load("audit/actions_in_use"))
