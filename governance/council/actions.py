"""The actions that the console files requests for, as rows of the host's `apr_action_types`."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import recording
from governance.core import reads, sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council.models import AcceptedRisk, QuorumPolicy
from governance.council.quorum import stricter
from governance.host.models import ActionType
from governance.host.models.requests import Risk
from governance.host.selectors import catalog

HANDLER = "axis-console"
NO_HANDLER = "unimplemented"


@dataclass(frozen=True)
class Action:
    """`first_risk` only seeds the host's row, where the host has none. See `policy_for` for what counts afterwards."""

    code: str
    first_risk: str
    description: str


@dataclass(frozen=True)
class InForce:
    """An action's quorum. `is_raised`: the host's level is above the accepted one, so `accept_raised` has work."""

    policy: QuorumPolicy
    is_raised: bool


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
    policies = sql.execute(sql.load("council/default_policies")) + sql.execute(sql.load("council/default_removal"))
    return len(missing) + policies + _accept_first_levels() + accept_raised()


def _accept_first_levels() -> int:
    """An action starts at the host's level, or at the one that the console gave it if the host has since lowered it."""
    new = ActionType.objects.filter(pk__in=ACTIONS).exclude(pk__in=AcceptedRisk.objects.values("pk"))
    recorded = ActionType.history.order_by("history_id")  # type: ignore[attr-defined]
    given = dict(recorded.values_list("action_code", "risk_level"))
    rows = [AcceptedRisk(row.pk, max(row.risk_level, given.get(row.pk, ""), key=rank)) for row in new]
    return len(AcceptedRisk.objects.bulk_create(rows))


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
    """The quorum of the action's risk level. While the host's level and the accepted one differ, both must be met."""
    return in_force(action_code).policy


def in_force(action_code: str) -> InForce:
    if found := read_in_force(action_code).alone():
        return found
    raise Refusal(
        _("The action %(action)s is missing or inactive, or its risk level has no policy. Run `axis-console setup`.")
        % {"action": action_code}
    )


def read_in_force(action_code: str) -> reads.Read[InForce | None]:
    return reads.Read(sql.load("council/policies_of_action"), {"action": action_code}, _in_force)


def _in_force(rows: list[reads.Row]) -> InForce | None:
    on_host = next((row for row in rows if row["on_host"]), None)
    if on_host is None:
        return None
    *lower, policy = sorted((reads.instance(QuorumPolicy, row) for row in rows), key=lambda one: rank(one.pk))
    if lower:
        higher, policy = policy, stricter(policy, lower[0])
        policy.counts_ai = higher.counts_ai
    return InForce(policy, is_raised=rank(on_host["risk_level"]) > rank(on_host["accepted_level"]) >= 0)


def rank(risk_level: str) -> int:
    """Low is 0. A level that the console does not know is below them all."""
    return Risk.values.index(risk_level) if risk_level in Risk.values else -1


def lowered() -> dict[str, tuple[str, str]]:
    """By action: the accepted level, and the lower one that the host's row has now."""
    accepted = dict(AcceptedRisk.objects.values_list("pk", "risk_level"))
    on_host = ActionType.objects.filter(pk__in=accepted).order_by("pk").values_list("pk", "risk_level")
    return {code: (accepted[code], level) for code, level in on_host if 0 <= rank(level) < rank(accepted[code])}


def accept_raised(action_code: str | None = None) -> int:
    """Keeps a level that the host has raised, so that lowering it again needs acceptance. Call it in a recording."""
    raised = sql.rows(sql.load("council/raised_risks"), {"action": action_code, "levels": Risk.values})
    for row in raised:
        AcceptedRisk.objects.filter(pk=row["action_code"]).update(risk_level=row["risk_level"])
    return len(raised)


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
