"""What it takes to point the host's current node contract at the console's, and back."""

import json
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _
from psycopg.sql import quote

from governance.core import sql
from governance.core.errors import Refusal, Unavailable
from governance.explorer.selectors import comparison
from governance.explorer.selectors.comparison import CONTRACT, Comparison
from governance.host.selectors import catalog
from governance.identity.selectors.upgrades import Plan

CURRENT = f"{CONTRACT}_current"
VIEW = f"public.{CURRENT}"
# What the view was follows this in its comment, so that it survives a dump, and a script that the owner ran.
MARK = "axis-console upgrade_host repointed this view. Its rollback relies on this comment. "
SHARE = "CALL governance.share_node_contract()"


@dataclass(frozen=True)
class HostView:
    definition: str
    options: list[str]
    comment: str | None
    owner: str
    may_alter: bool
    columns: dict[str, str]
    follows: bool


def host_view() -> HostView:
    with transaction.atomic():
        # The definition is then printed with every name qualified.
        sql.execute("SET LOCAL search_path = pg_catalog")
        found = sql.rows(sql.load("explorer/host_view"), [VIEW])
        transaction.set_rollback(True)
    if not found:
        raise Unavailable(_("This upgrade needs the view %(view)s, which the database lacks.") % {"view": VIEW})
    return HostView(**found[0])


def plan() -> Plan:
    """Refuses unless each axis of the host's view has the same node codes in the console's."""
    view = host_view()
    if view.follows:
        return Plan(notes=[_("%(name)s already reads the console's contract.") % {"name": VIEW}])
    query, compared = _query(view), comparison.compare(VIEW)
    if disagreeing := [axis.axis_code for axis in compared.axes if not axis.codes_agree]:
        raise Refusal(
            _("The node codes of %(axes)s differ. Nothing changed. See `axis-console compare_contract %(view)s`.")
            % {"axes": ", ".join(disagreeing), "view": CURRENT}
        )
    earlier = json.dumps({"definition": view.definition, "options": view.options, "comment": view.comment})
    statements = [
        sql.compose("GRANT SELECT ON {views} TO {owner}", views=_our_views(), owner=view.owner),
        _replacement(query, []),
        _comment(MARK + earlier),
        SHARE,
    ]
    return Plan([VIEW], statements, _notes(compared))


def rollback_plan() -> Plan:
    view = host_view()
    if not (view.follows and view.comment and view.comment.startswith(MARK)):
        return Plan(notes=[_("Kept %(name)s: the console did not write its present definition.") % {"name": VIEW}])
    earlier = json.loads(view.comment.removeprefix(MARK))
    statements = [
        _replacement(earlier["definition"].rstrip(";"), earlier["options"]),
        _comment(earlier["comment"]),
        SHARE,
    ]
    if view.owner != sql.value("SELECT nspowner::regrole::text FROM pg_namespace WHERE nspname = 'governance'"):
        statements.append(sql.compose("REVOKE SELECT ON {views} FROM {owner}", views=_our_views(), owner=view.owner))
    return Plan([VIEW], statements)


def _our_views() -> str:
    return f"governance.{CONTRACT}, governance.{CURRENT}"


def _replacement(query: str, options: list[str]) -> str:
    listed = f" WITH ({', '.join(options)})" if options else ""
    return sql.compose("CREATE OR REPLACE VIEW {view}{options} AS {query}", view=VIEW, options=listed, query=query)


def _comment(text: str | None) -> str:
    return sql.compose("COMMENT ON VIEW {view} IS {text}", view=VIEW, text=quote(text).strip())


def _query(view: HostView) -> str:
    """Keeps the view's columns and their types, so that whatever depends on it stays valid."""
    plain, wide = catalog.columns(CONTRACT, "governance"), catalog.columns(CURRENT, "governance")
    if unknown := [name for name in view.columns if name not in wide]:
        raise Refusal(
            _("%(view)s has columns that the console's contract lacks: %(columns)s. Nothing was changed.")
            % {"view": VIEW, "columns": ", ".join(unknown)}
        )
    columns = ", ".join(
        _converted(f"c.{name}" if name in plain else f"w.{name}", wide[name], kind) + f" AS {name}"
        for name, kind in view.columns.items()
    )
    join = "" if view.columns.keys() <= plain.keys() else f" JOIN governance.{CURRENT} w USING (axis_code, node_code)"
    return sql.compose("SELECT {columns} FROM governance.{view} c{join}", columns=columns, view=CONTRACT, join=join)


def _converted(column: str, ours: str, theirs: str) -> str:
    if ours == "jsonb" and theirs.endswith("[]"):
        column = f"ARRAY(SELECT jsonb_array_elements_text({column}))"
    elif ours != "jsonb" and theirs in {"json", "jsonb"}:
        column = f"to_jsonb({column})"
    return f"{column}::{theirs}"


def _notes(compared: Comparison) -> list[str]:
    notes = []
    if columns := compared.differing_columns():
        listed = ", ".join(f"{name} ({count})" for name, count in columns.items())
        notes.append(_("These columns change, in so many nodes: %(columns)s.") % {"columns": listed})
    if compared.further_axes:
        listed = " ".join(", ".join(compared.further_axes).split())
        notes.append(_("The view gains these axes: %(axes)s.") % {"axes": listed})
    return [*notes, _("While the view reads the console's schema, a dump of the host needs that schema too.")]
