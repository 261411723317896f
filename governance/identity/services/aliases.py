"""Adds and ends aliases. An alias is never edited or deleted, so that old citations resolve as they did."""

import uuid
from datetime import datetime

from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.audit.recording import clean_reason, recording
from governance.core import locks
from governance.core.actors import Actor, name_of
from governance.core.errors import Refusal, Stale
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.identity.models import Alias, AliasKind, LogicalUnit
from governance.identity.selectors import addresses, units

LONGEST = 500


@service
def add(
    *,
    actor: Actor,
    text: str,
    target: str,
    kind: str,
    reason: str,
    valid_from: datetime | None = None,
    valid_until: datetime | None = None,
    scenario: str = "",
) -> Alias:
    """`target` is a logical unit's current address. One text may point at several units, but at each only once."""
    require(actor, Capability.ADMINISTER)
    units.require_aliases()
    text, reason = addresses.clean(text), clean_reason(reason, required=True)
    valid_from = valid_from or timezone.now()
    _check_text(text, kind)
    if valid_until is not None and valid_until <= valid_from:
        raise Refusal(_("The alias must end after it starts."), field="valid_until")
    unit = _target(target)
    if text == unit.canonical_address:
        raise Refusal(_("That is the unit's current address, so it needs no alias."), field="text")
    locks.lock(Lock.ALIAS, text)
    _check_no_overlap(text, unit, valid_from, valid_until)
    with recording(actor, "alias.add", reason=reason, subject=text, details={"target": unit.canonical_address}):
        return host_writes.insert(
            Alias,
            alias_id=uuid.uuid4(),
            alias_text=text,
            target_unit_id=unit.pk,
            alias_kind=kind,
            valid_from=valid_from,
            valid_until=valid_until,
            created_by=name_of(actor),
            rationale=reason,
            scenario_ref=scenario.strip() or None,
        )


@service
def end(*, actor: Actor, alias_id: uuid.UUID, reason: str, valid_until: datetime | None = None) -> Alias:
    """Ends an alias, by default now. One that has not begun is cancelled: its window becomes empty."""
    require(actor, Capability.ADMINISTER)
    units.require_aliases()
    reason = clean_reason(reason, required=True)
    alias = Alias.objects.select_for_update().filter(pk=alias_id).first()
    if alias is None:
        raise Refusal(_("There is no such alias."))
    if alias.has_ended:
        raise Stale(_("This alias has already ended."))
    valid_until = valid_until or max(timezone.now(), alias.valid_from)
    if valid_until < alias.valid_from:
        raise Refusal(_("The alias must end after it starts."), field="valid_until")
    if alias.valid_until is not None and valid_until >= alias.valid_until:
        raise Refusal(_("The alias already ends by then. To extend it, add another."), field="valid_until")
    with recording(actor, "alias.end", reason=reason, subject=alias.alias_text):
        return host_writes.update(alias, valid_until=valid_until)


def _check_text(text: str, kind: str) -> None:
    if kind not in AliasKind.values:
        raise Refusal(_("The kind must be one of: %(kinds)s.") % {"kinds": ", ".join(AliasKind.values)}, field="kind")
    if not text or len(text) > LONGEST or not text.isprintable():
        raise Refusal(_("An alias is one line of 1 to %(most)d visible characters.") % {"most": LONGEST}, field="text")
    if kind != AliasKind.EXTERNAL and not units.is_address(text):
        raise Refusal(
            _("This is not an address such as D38-DIEU35-S4-P1-3. Only an external reference may take another form."),
            field="text",
        )


def _target(address: str) -> LogicalUnit:
    for match in addresses.resolve(address).matches:
        if match.is_logical and match.alias is None:
            return LogicalUnit.objects.get(pk=match.unit_id)
    raise Refusal(_("No logical unit has the current address %(address)s.") % {"address": address}, field="target")


def _check_no_overlap(text: str, unit: LogicalUnit, start: datetime, until: datetime | None) -> None:
    open_after_start = Q(valid_until=None) | Q(valid_until__gt=start) & Q(valid_until__gt=F("valid_from"))
    twins = Alias.objects.filter(open_after_start, alias_text=text, target_unit_id=unit.pk)
    if (twins.filter(valid_from__lt=until) if until else twins).exists():
        raise Refusal(_("This alias already points at that unit during part of that time."), field="text")
