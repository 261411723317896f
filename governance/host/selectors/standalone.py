"""Whether the console made this host, or could."""

from django.utils.translation import gettext as _

from governance.core import sql
from governance.core.errors import Refusal

# The table of imported entities, and their collection unless the file names one.
ENTITIES = "entities"
MARK = "Created by axis-console setup --standalone."


def is_standalone() -> bool:
    """Whether the console created this host. The mark is a comment, so it survives dump and restore."""
    return bool(sql.value("SELECT obj_description(to_regclass('public.birth_registry'), 'pg_class') = %s", [MARK]))


def is_empty() -> bool:
    return not sql.value(
        "SELECT EXISTS (SELECT FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p'))"
    )


def check_empty() -> None:
    if not is_empty():
        raise Refusal(_("--standalone needs an empty database, and this one has tables in the public schema."))
