"""The quorum rule that a host may have of its own."""

from django.utils.translation import gettext_lazy

from governance.core import sql
from governance.host.models import Request
from governance.host.selectors import catalog

SEATING_AN_AGENT = gettext_lazy(
    "An operator seats an agent with `axis-console give_seat AGENT --kind ai --reason TEXT`, and lets it vote with"
    " `axis-console add_token AGENT --scope read --scope vote --purpose TEXT`."
)


def is_met(request: Request) -> bool:
    """A host may count quorum by a rule of its own, on top of the console's policy."""
    if not catalog.has_function("public.quorum_passed(text)"):
        return True
    return bool(sql.value("SELECT public.quorum_passed(%s)", [request.code]))


def rule_text() -> str | None:
    """The source text of that rule, if the host has one."""
    return sql.value("SELECT prosrc FROM pg_proc WHERE oid = to_regprocedure('public.quorum_passed(text)')")
