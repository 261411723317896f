"""The actions that the console files requests for, as rows of the host's `apr_action_types`."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.models import QuorumPolicy
from governance.host.models import ActionType
from governance.host.selectors import catalog

HANDLER = "axis-console"
NO_HANDLER = "unimplemented"


@dataclass(frozen=True)
class Action:
    """`first_risk` only seeds the host's row, where the host has none. From then on, the row decides."""

    code: str
    first_risk: str
    description: str


ACTIONS: dict[str, Action] = {}


def register(action: Action) -> Action:
    """For an action that no kind of change names. Call it from the app's `ready()`."""
    return ACTIONS.setdefault(action.code, action)


def declare(code: str, first_risk: str, description: str) -> Action:
    """Makes an action and registers it."""
    return register(Action(code, first_risk, description))


def missing_actions() -> list[Action]:
    present = set(ActionType.objects.values_list("pk", flat=True))
    return [action for code, action in sorted(ACTIONS.items()) if code not in present]


def install_defaults() -> int:
    """Adds the missing action types and quorum policies. Returns how many rows that was."""
    missing = missing_actions()
    for action in missing:
        host_writes.insert(
            ActionType,
            action_code=action.code,
            description=action.description,
            handler_ref=HANDLER,
            risk_level=action.first_risk,
        )
    return len(missing) + sql.execute(sql.load("council/default_policies"))


def claimable() -> QuerySet[ActionType]:
    return ActionType.objects.filter(pk__in=ACTIONS, handler_ref=NO_HANDLER).order_by("pk")


@service
def claim(*, actor: Actor) -> list[str]:
    """Names the console as the handler of those of its actions that have none. Returns their codes."""
    require(actor, Capability.ADMINISTER)
    rows = list(claimable().select_for_update())
    codes = [row.pk for row in rows]
    with recording(actor, "action.claim", row_count=len(rows), subject=", ".join(codes)):
        for row in rows:
            host_writes.update(row, handler_ref=HANDLER)
    return codes


def policy_for(action_code: str) -> QuorumPolicy:
    risk = ActionType.objects.filter(pk=action_code, status="active").values("risk_level")
    if policy := QuorumPolicy.objects.filter(risk_level__in=risk).first():
        return policy
    raise Refusal(
        _("The action %(action)s is missing or inactive, or its risk level has no policy. Run `axis-console setup`.")
        % {"action": action_code}
    )


def unclaimed(action_code: str) -> str | None:
    """Why the host would refuse to mark this action applied, if it would."""
    if not ActionType.objects.filter(pk=action_code, handler_ref=NO_HANDLER).exists():
        return None
    if not any(NO_HANDLER in source for source in catalog.trigger_sources("approval_requests")):
        return None
    return _(
        "The database will not apply %(action)s, because the action has no handler."
        " An operator can run `axis-console setup --claim-actions`."
    ) % {"action": action_code}
