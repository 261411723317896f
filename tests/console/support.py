import io
import json
import re
import subprocess

from django.core.management import CommandError, call_command
from django.urls import reverse

from config.urls import admin_pages
from governance.core import sql
from governance.ui.links import url_of
from tests.support import needs
from tests.support.commands import run

TOPIC = ("--uncertain", "FAC-08=AX-TOPIC")
OUTSIDE = "nspname !~ '^(pg_|information_schema$|governance$)'"
RELATIONS = f"pg_class c JOIN pg_namespace n ON n.oid = relnamespace AND {OUTSIDE}"
DEFINITIONS = f"""
    SELECT 'schema', nspname::text, nspname::text, concat(nspowner::regrole, nspacl) FROM pg_namespace WHERE {OUTSIDE}
    UNION ALL SELECT 'relation',
        coalesce((SELECT indrelid FROM pg_index WHERE indexrelid = c.oid), c.oid)::regclass::text,
        relname, concat(relkind, relowner::regrole, pg_get_indexdef(c.oid), pg_get_viewdef(c.oid), relrowsecurity)
        FROM {RELATIONS}
    UNION ALL SELECT 'grant', c.oid::regclass::text, grantee::regrole::text, privilege_type
        FROM {RELATIONS}, aclexplode(relacl) WHERE grantee <> relowner
    UNION ALL SELECT 'column', c.oid::regclass::text, attname,
        concat(format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid), attacl)
        FROM {RELATIONS} JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND relkind IN ('r', 'v')
        LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    UNION ALL SELECT 'constraint', c.oid::regclass::text, conname, pg_get_constraintdef(k.oid)
        FROM {RELATIONS} JOIN pg_constraint k ON conrelid = c.oid AND contype <> 'n'
    UNION ALL SELECT 'referrer', c.oid::regclass::text, conname, pg_get_constraintdef(k.oid)
        FROM {RELATIONS} JOIN pg_constraint k ON confrelid = c.oid
    UNION ALL SELECT 'trigger', c.oid::regclass::text, tgname, concat(pg_get_triggerdef(t.oid), tgenabled)
        FROM {RELATIONS} JOIN pg_trigger t ON tgrelid = c.oid AND NOT tgisinternal
    UNION ALL SELECT 'function', nspname, proname, concat(md5(prosrc), proacl)
        FROM pg_proc JOIN pg_namespace n ON n.oid = pronamespace AND {OUTSIDE}
    UNION ALL SELECT 'extension', '', extname, '' FROM pg_extension
    UNION ALL SELECT 'setting', '', setrole::regrole::text, setconfig::text FROM pg_db_role_setting
"""


def doctor():
    """Whether doctor passed, and its findings by (check, subject)."""
    output, passed = io.StringIO(), True
    try:
        call_command("doctor", "--json", stdout=output)
    except CommandError:
        passed = False
    report = json.loads(output.getvalue())
    assert report["ok"] == passed == all(finding["level"] != "error" for finding in report["findings"])
    assert all(finding["problem"] and finding["remedy"] for finding in report["findings"])
    return passed, {(finding["check"], finding["subject"]): finding for finding in reversed(report["findings"])}


def documented_sql(heading, page="attaching", block=0):
    """An SQL block under a heading of the manual."""
    manual = (needs.ROOT / "docs" / f"{page}.md").read_text("utf-8")
    return re.findall(r"```sql\n(.*?)```", manual[manual.index(heading) :], re.DOTALL)[block]


def definitions(db):
    """Everything defined outside the console's schema, as (kind, table, name, definition)."""
    with db.connect() as host:
        return set(host.execute(DEFINITIONS).fetchall())


def contents(db):
    """Every row of the host's tables, and the state of its sequences and the server's roles."""
    with db.connect() as host:
        tables = [
            name for (name,) in host.execute(f"SELECT c.oid::regclass::text FROM {RELATIONS} WHERE relkind = 'r'")
        ]
        sources = [*tables, "pg_sequences", "pg_roles", "pg_auth_members", "pg_namespace"]
        return {name: {row for (row,) in host.execute(f"SELECT to_jsonb(t)::text FROM {name} t")} for name in sources}


def tool(db, name, *arguments, text=None):
    """Runs one of the server's own programs."""
    return subprocess.run([db.server.bin / name, *map(str, arguments)], input=text, capture_output=True, text=True)


def script(db, name, user="postgres"):
    return tool(db, "psql", "-X", "-v", "ON_ERROR_STOP=1", db.url(user), text=run("setup", "--script", name))


def serve_as_least_privileged(db):
    assert script(db, "grants").returncode == 0
    db.activate(db.login("axis_console", "IN ROLE governance_console"))
    assert sql.value("SELECT current_user") == "axis_console"


def plain_pages():
    """Every page that takes no argument."""
    routes = [url for entry in admin_pages for url in getattr(entry, "url_patterns", [entry])]
    plain = [url for url in routes if getattr(url, "name", None) and not url.pattern.regex.groups]
    urls = [reverse(f"admin:{url.name}") for url in plain]
    assert len(urls) > 30
    return urls


def assert_pages_open(client, entity, topic):
    """Every page that takes no argument, and one each of an entity, a topic and an axis. A crash raises."""
    for url in plain_pages():
        assert client.get(url).status_code < 500
    for url in (
        url_of("entity", entity),
        url_of("topic", topic),
        url_of("axis", "AX-TOPIC"),
        "/admin/explore/?axis=AX-TOPIC",
    ):
        assert client.get(url).status_code == 200, url
