"""Makes and revokes tokens."""

import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.api import changes, limits
from governance.api.models import Scope, Token
from governance.api.selectors.tokens import digest_of
from governance.audit.recording import clean_reason, recording
from governance.core import locks, sql
from governance.core.actors import Actor, name_of, user_id_of
from governance.core.errors import Refusal, Stale
from governance.core.locks import Lock
from governance.core.lookups import same_name
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.council import services as council
from governance.council.models import Motion, Seat
from governance.council.selectors.constitution import acts_directly
from governance.explorer.models import AllowedSource, Purpose

AGENT = "agent:"
NAME = re.compile(r"agent:[a-z0-9][a-z0-9._-]{0,79}")
SECRET_MARK = "axc_"
SHOWN_CHARACTERS = 14
LONGEST_PURPOSE = 200


@dataclass(frozen=True)
class Issued:
    """This is the only time that `secret` is known. `motion` asks the council to let the token vote."""

    token: Token
    secret: str
    motion: Motion | None


@service
def issue(
    *,
    actor: Actor,
    agent_name: str,
    purpose: str,
    scopes: Iterable[str],
    days: int = limits.DEFAULT_TOKEN_DAYS,
    requests_a_minute: int = limits.DEFAULT_REQUESTS_A_MINUTE,
) -> Issued:
    """A token that could vote waits for the council's consent, on the same terms as a seat."""
    locks.lock(Lock.PEOPLE)
    require(actor, Capability.ADMINISTER)
    name, purpose, scopes = _agent_name(agent_name), purpose.strip(), sorted(set(scopes))
    _check_terms(purpose, scopes, days, requests_a_minute)
    # This also makes a form that is sent twice give one token.
    if Token.objects.filter(agent_name=name, purpose=purpose, revoked_at=None, expires_at__gt=timezone.now()).exists():
        cause = _("%(agent)s already has a token for this purpose. Revoke it, or word the purpose differently.")
        raise Refusal(cause % {"agent": name}, field="purpose")
    seat = _seat_of(name) if Scope.VOTE in scopes else None
    directly = acts_directly(actor)
    secret = SECRET_MARK + secrets.token_urlsafe(42)
    with recording(actor, "token.issue", reason=purpose, subject=name, details={"scopes": scopes}):
        token = Token.objects.create(
            agent_name=name,
            purpose=purpose,
            scopes=scopes,
            prefix=secret[:SHOWN_CHARACTERS],
            digest=digest_of(secret),
            requests_a_minute=requests_a_minute,
            seat=seat if directly else None,
            created_by=name_of(actor),
            created_by_id=user_id_of(actor),
            expires_at=timezone.now() + timedelta(days=days),
        )
    if seat is None or directly:
        return Issued(token, secret, None)
    payload = changes.payload_for(token, seat)
    return Issued(
        token, secret, council.propose(actor=actor, kind=changes.Consent.kind, payload=payload, reason=purpose)
    )


@service
def revoke(*, actor: Actor, prefix: str, reason: str = "") -> Token:
    locks.lock(Lock.PEOPLE)
    require(actor, Capability.ADMINISTER)
    token = Token.objects.filter(prefix=prefix[:SHOWN_CHARACTERS]).first()
    if token is None:
        raise Refusal(_("No token starts with that."))
    if token.revoked_at:
        raise Stale(_("This token is already revoked."))
    with recording(actor, "token.revoke", reason=clean_reason(reason), subject=token.agent_name):
        token.revoked_at = timezone.now()
        token.save(update_fields=["revoked_at"])
    return token


def _agent_name(typed: str) -> str:
    """A name has the prefix `agent:`, which no username can have, unless a seat or an adapter spells it without."""
    typed = typed.strip()
    seated = Seat.objects.filter(active=True, kind=Seat.Kind.AI).values_list("agent_name", flat=True)
    adapters = AllowedSource.objects.filter(purpose=Purpose.ADAPTER, is_allowed=True).values_list("name", flat=True)
    name = next((known for known in (*seated, *adapters) if known.lower() == typed.lower()), "")
    if not name and not NAME.fullmatch(name := AGENT + typed.lower().removeprefix(AGENT)):
        cause = _("An agent's name has up to 80 letters a to z, digits, dots, hyphens or underscores.")
        raise Refusal(cause, field="agent_name")
    if (
        name.lower().startswith(("user:", "operator:"))
        or User.objects.filter(same_name("username", name)).exists()
        or Seat.objects.filter(same_name("name", name)).exclude(kind=Seat.Kind.AI).exists()
    ):
        raise Refusal(_("%(name)s is a person's name.") % {"name": name}, field="agent_name")
    return name


def _check_terms(purpose: str, scopes: list[str], days: int, requests_a_minute: int) -> None:
    if not (0 < len(purpose) <= LONGEST_PURPOSE and purpose.isprintable()):
        cause = _("Say what the token is for, in one line of at most %(most)d characters.")
        raise Refusal(cause % {"most": LONGEST_PURPOSE}, field="purpose")
    if not scopes or not set(scopes) <= set(Scope.values):
        raise Refusal(_("Choose scopes from: %(scopes)s.") % {"scopes": ", ".join(Scope.values)}, field="scopes")
    if not 1 <= days <= limits.TOKEN_DAYS:
        raise Refusal(_("A token lasts from 1 to %(most)d days.") % {"most": limits.TOKEN_DAYS}, field="days")
    if not 1 <= requests_a_minute <= limits.REQUESTS_A_MINUTE:
        cause = _("A token may make from 1 to %(most)d requests a minute.")
        raise Refusal(cause % {"most": limits.REQUESTS_A_MINUTE}, field="requests_a_minute")


def _seat_of(name: str) -> Seat:
    if seat := Seat.objects.filter(same_name("agent_name", name), active=True, kind=Seat.Kind.AI).first():
        return seat
    cause = _("%(agent)s has no AI seat, so its token cannot vote. Ask the council for a seat under Policies.")
    raise Refusal(cause % {"agent": name}, field="scopes")


def count_request(token: Token) -> dict[str, int]:
    """Counts one request against the token's minute. Gives `requests` so far, and the minute's `seconds_left`."""
    return sql.rows(sql.load("api/count_request"), {"token": token.pk})[0]
