"""Whether the console's functions and views are the ones that this version defines."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.console.doctor.findings import Finding, Level
from governance.console.selectors import functions
from governance.core.schema import pending_migrations
from governance.host.selectors import catalog


def differences() -> Iterator[Finding]:
    if not catalog.has_table("django_migrations", "governance") or pending_migrations():
        return
    for definition in functions.differing():
        text = _("The database lacks this, or has another definition than %(file)s.") % {"file": definition.file}
        yield Finding(Level.WARNING, "definition", definition.name, text, _("Run `axis-console setup`."))
