"""Installs the console in a database, or brings it up to date. Every step can be repeated."""

from collections.abc import Mapping

from django.core.management import call_command
from django.utils.translation import gettext as _

from governance.audit.recording import recording
from governance.core import locks, sql
from governance.core.actors import Actor
from governance.core.errors import Refusal
from governance.core.transactions import service
from governance.council import actions, other_tools, people
from governance.explorer import defaults as explorer_defaults
from governance.host import catalog, standalone
from governance.registry.projection import Projection, project_facets

REQUIRED_TABLES = (
    "birth_registry",
    "collection_registry",
    "taxonomy_facets",
    "taxonomy",
    "label_rules",
    "entity_labels",
    "apr_action_types",
    "approval_requests",
    "apr_approvals",
)


def install(*, actor: Actor, uncertain: Mapping[str, str], create_host: bool = False) -> Projection:
    if create_host:
        standalone.create_host_tables()
    if missing := [table for table in REQUIRED_TABLES if not catalog.has_table(table)]:
        raise Refusal(
            _("The database lacks these host tables, or may not read them: %(tables)s. With no host, use --standalone.")
            % {"tables": ", ".join(missing)}
        )
    _run("console/roles")
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    _run("console/grants")
    _install_defaults(actor)
    other_tools.scan()
    return project_facets(actor=actor, uncertain=uncertain)


@service
def _run(name: str) -> None:
    locks.lock("setup")
    sql.execute(sql.load(name))


@service
def _install_defaults(actor: Actor) -> None:
    locks.lock("setup")
    with recording(actor, "setup.defaults") as entry:
        entry.row_count = people.install_roles() + actions.install_defaults() + explorer_defaults.install()
