"""What an admin allows the registry to name, and the limits that it runs under."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.roles import Capability, require
from governance.core.transactions import service
from governance.core.versions import check_unchanged
from governance.explorer.errors import SourceError
from governance.explorer.models import AllowedSource, Purpose, Settings
from governance.explorer.selectors.sources import locate, settings_version

LONGEST_NAME = 200


@service
def allow_source(*, actor: Actor, name: str, purpose: str = Purpose.SOURCE, reason: str = "") -> AllowedSource:
    """Lets registry rows name a table, view or function ("source"), a "resolver", or an agent ("adapter").

    Grants governance_reader what it lacks, as far as the console's login may. Allowing again changes nothing more.
    """
    require(actor, Capability.ADMINISTER)
    name = name.strip()
    if purpose not in Purpose.values:
        raise Refusal(_("The purpose is one of: %(purposes)s.") % {"purposes": ", ".join(Purpose)}, field="purpose")
    if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
        raise Refusal(_("Give a name of 1 to %(most)d printable characters.") % {"most": LONGEST_NAME}, field="name")
    locks.lock(Lock.EXPLORER_SOURCES)
    try:
        found = locate(name, purpose)
    except SourceError as error:
        raise Refusal(error, field="name") from error
    with recording(actor, "source.allow", reason=reason, subject=found.name) as entry:
        granted = [grant.statement for grant in found.missing_grants if grant.grantable]
        for statement in granted:
            sql.execute(statement)
        source, created = AllowedSource.objects.get_or_create(purpose=purpose, name=found.name)
        restored = AllowedSource.objects.filter(pk=source.pk, is_allowed=False).update(is_allowed=True)
        entry.row_count = int(created or restored or bool(granted))
        entry.details = {"purpose": purpose, "granted": granted}
    source.is_allowed = True
    return source


@service
def withdraw_source(*, actor: Actor, source_id: int, reason: str = "") -> None:
    """The axes that name it are marked from the next read on."""
    require(actor, Capability.ADMINISTER)
    locks.lock(Lock.EXPLORER_SOURCES)
    source = AllowedSource.objects.filter(pk=source_id).first()
    if source is None:
        raise Refusal(_("There is no such source."))
    with recording(actor, "source.withdraw", reason=reason, subject=source.name) as entry:
        entry.row_count = AllowedSource.objects.filter(pk=source.pk, is_allowed=True).update(is_allowed=False)
        entry.details = {"purpose": source.purpose}


@service
def change_settings(*, actor: Actor, values: dict[str, Any], version: int | None, reason: str = "") -> None:
    """`version` is the `settings_version()` that the actor saw."""
    require(actor, Capability.ADMINISTER)
    locks.lock(Lock.EXPLORER_SETTINGS)
    message = _("The settings have changed since this form was opened. Check them, then save again.")
    check_unchanged(version, settings_version(), message)
    settings = Settings.current()
    changed = {name: value for name, value in values.items() if getattr(settings, name) != value}
    vars(settings).update(changed)
    try:
        settings.clean_fields()
    except ValidationError as error:
        raise Refusal(" ".join(error.messages), field=next(iter(error.message_dict))) from error
    with recording(actor, "explorer.settings", reason=reason) as entry:
        entry.row_count = Settings.objects.update(**changed)
