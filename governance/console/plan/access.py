"""The roles that setup would make, and what it would grant them outside the console's schema."""

import re

from django.utils.translation import gettext as _

from governance.console.selectors import preflight
from governance.core import sql

GRANT = re.compile(r"^GRANT ([A-Z, ]+) ON (?:[\w.]+, )*public\.axis_registry TO (\w+);", re.MULTILINE)
MEMBERSHIP = re.compile(r"GRANT (governance_\w+) TO (governance_\w+|CURRENT_USER)")
HOLDS = "SELECT has_table_privilege(to_regrole(%s), to_regclass('public.axis_registry'), %s)"


def roles() -> list[str]:
    me = sql.value("SELECT quote_ident(current_user)")
    superuser = sql.value("SELECT rolsuper FROM pg_roles WHERE rolname = current_user")
    lines = [
        f"CREATE ROLE {name} NOLOGIN" for name in preflight.roles() if not sql.value("SELECT to_regrole(%s)", [name])
    ]
    for role, written in MEMBERSHIP.findall(sql.load("console/roles")):
        member = me if written == "CURRENT_USER" else written
        held = sql.value("SELECT pg_has_role(to_regrole(%s), to_regrole(%s), 'USAGE')", [member, role])
        if not held and not (superuser and member == me):
            lines.append(f"GRANT {role} TO {member}")
    return lines


def grants() -> list[str]:
    lines = []
    for privileges, role in GRANT.findall(sql.load("console/grants")):
        if not all(sql.value(HOLDS, [role, privilege]) for privilege in privileges.split(", ")):
            lines.append(f"GRANT {privileges} ON public.axis_registry TO {role}")
            lines += [f"GRANT USAGE ON SEQUENCE {name} TO {role}" for name in _sequences()]
    for role in _registry_readers():
        lines += [f"GRANT SELECT ON {name} TO {role}" for name in ("public.axis_registry", *_sequences())]
    if lines:
        lines.append(_("Nothing is granted on the host's other tables. See `axis-console setup --script grants`."))
    return lines


def _registry_readers() -> list[str]:
    """The backup role and the owner of the host's tables, unless they can already read the registry as it will be."""
    owner = sql.value(
        "SELECT relowner::regrole::text FROM pg_class JOIN pg_roles r ON r.oid = relowner"
        " WHERE pg_class.oid = to_regclass('public.birth_registry') AND NOT rolsuper AND rolname <> current_user"
    )
    return [role for role in ("governance_backup", owner) if role and not sql.value(HOLDS, [role, "SELECT"])]


def _sequences() -> list[str]:
    found = sql.column(
        "SELECT pg_get_serial_sequence('public.axis_registry', attname) FROM pg_attribute"
        " WHERE attrelid = to_regclass('public.axis_registry') AND attnum > 0 AND NOT attisdropped"
    )
    return [name for name in found if name]
