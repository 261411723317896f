"""Readable names for the actions of audit entries."""

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from governance.core import sql

NAMES = {
    "action.claim": _("Claimed action types"),
    "alias.add": _("Added an alias"),
    "alias.end": _("Ended an alias"),
    "assignment.approve": _("Approved"),
    "assignment.endorse": _("Voted, pending another reviewer"),
    "assignment.fold_in": _("Folded in earlier tags"),
    "assignment.import": _("Imported candidates"),
    "assignment.propose": _("Proposed"),
    "assignment.reject": _("Rejected"),
    "assignment.retract": _("Retracted"),
    "assignment.return_vote": _("Took back a vote, to return a blocked candidate to the queue"),
    "axis.create": _("Drafted an axis"),
    "axis.edit": _("Edited an axis"),
    "axis.register": _("Registered an axis"),
    "axis.retire": _("Retired a draft axis"),
    "axis.supply_nodes": _("Supplied an axis's nodes"),
    "birth.enrich": _("Enriched births"),
    "coverage_rule.create": _("Added a coverage rule"),
    "coverage_rule.edit": _("Edited a coverage rule"),
    "entity.import": _("Imported entities"),
    "explorer.settings": _("Changed the explorer's settings"),
    "finding.accept": _("Accepted findings"),
    "finding.adopt": _("Adopted orphan labels"),
    "finding.put_back": _("Put removed labels back"),
    "finding.remove": _("Removed orphan labels"),
    "finding.reopen": _("Reopened findings"),
    "finding.restore": _("Restored missing labels"),
    "host.rollback": _("Rolled back a host upgrade"),
    "host.upgrade": _("Upgraded the host"),
    "issue.report": _("Reported findings as issues"),
    "policy.edit": _("Changed a quorum policy"),
    "request.apply": _("Applied a request"),
    "request.close": _("Noted a request closed elsewhere"),
    "request.expire": _("Closed an expired request"),
    "request.fail": _("Closed a request that could not pass"),
    "request.file": _("Filed a request"),
    "request.reject": _("Closed a defeated request"),
    "request.vote": _("Voted on a request"),
    "request.withdraw": _("Withdrew a request"),
    "risk.accept": _("Accepted a lower risk level"),
    "risk.raise": _("Kept a risk level that the host raised"),
    "role.grant": _("Granted a role"),
    "role.revoke": _("Revoked a role"),
    "sample.draw": _("Drew a sample"),
    "sample.stop": _("Stopped a sample"),
    "seat.end": _("Ended a seat"),
    "seat.give": _("Gave a seat"),
    "setup.axes": _("Set up axes from facets"),
    "setup.defaults": _("Installed default roles and policies"),
    "setup.token_makers": _("Noted who made the tokens behind earlier proposals"),
    "setup.inherit": _("Noted the requests of an earlier installation"),
    "source.allow": _("Allowed a source"),
    "source.withdraw": _("Withdrew a source"),
    "sql.delete": _("Deleted by outside SQL"),
    "sql.insert": _("Inserted by outside SQL"),
    "sql.update": _("Updated by outside SQL"),
    "tag.match": _("Matched tags to topics"),
    "token.issue": _("Made a token"),
    "token.revoke": _("Revoked a token"),
    "topic.amend": _("Amended a proposed topic"),
    "topic.defer": _("Deferred a topic"),
    "topic.link": _("Linked topics"),
    "topic.make_provisional": _("Made a topic provisional"),
    "topic.propose": _("Proposed a topic"),
    "topic.resume": _("Resumed a topic"),
    "topic.unlink": _("Unlinked topics"),
    "user.activate": _("Reactivated a person"),
    "user.add": _("Added a person"),
    "user.deactivate": _("Deactivated a person"),
    "user.issuer": _("Moved an account to another sign-in provider"),
    "user.password": _("Changed a password"),
    "user.password_link": _("Mailed a link to set a password"),
    "user.second_factor_add": _("Added a second factor"),
    "user.second_factor_remove": _("Removed a second factor"),
    "user.unlock": _("Unlocked an account"),
}


def name_of(action: str) -> str:
    """An action with no name here, such as "signing_key.rotate", reads "Signing key: rotate"."""
    return str(NAMES.get(action) or capfirst(action.replace("_", " ").replace(".", ": ", 1)))


def in_use() -> list[str]:
    return sql.column(sql.load("audit/actions_in_use"))
