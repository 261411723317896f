"""Installs the console in a database, or brings it up to date. Every step can be repeated."""

from collections.abc import Mapping

from django.core.management import call_command

from governance.api.services.makers import note_token_makers
from governance.audit.models import Event
from governance.audit.recording import recording
from governance.audit.services import inheritance
from governance.console.selectors import preflight
from governance.core import locks, sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.core.transactions import service
from governance.council import actions
from governance.council.services import other_tools, people
from governance.explorer.services import defaults as explorer_defaults
from governance.host.services.standalone import create_host_tables
from governance.registry.services.projection import Projection, project_facets


@service
def install(
    *, actor: Actor, uncertain: Mapping[str, str], create_host: bool = False, claim: bool = False
) -> Projection:
    """One transaction, so a setup that fails leaves the host as it was."""
    locks.lock(Lock.SETUP)
    if blocker := preflight.privilege_blocker(claim_actions=claim):
        raise Refusal(blocker)
    if create_host:
        create_host_tables()
    preflight.check_host()
    sql.execute(sql.load("console/roles"))
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    sql.execute(sql.load("console/grants"))
    sql.execute(sql.load("console/backup_grants"))
    if not Event.objects.filter(action="setup.defaults").exists():
        inheritance.note_earlier_requests(actor)
    _install_defaults(actor)
    note_token_makers(actor)
    other_tools.scan()
    if claim:
        actions.claim(actor=actor)
    return project_facets(actor=actor, uncertain=uncertain)


def _install_defaults(actor: Actor) -> None:
    with recording(actor, "setup.defaults") as entry:
        entry.row_count = people.install_roles() + actions.install_defaults() + explorer_defaults.install()
