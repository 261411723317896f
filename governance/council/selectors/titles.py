"""The titles of decisions, which the host stores in English and in codes, as a person reads them."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from governance.audit.selectors.names import Names
from governance.ui.stored_words import DECISIONS

VERBS = "|".join(code.capitalize() for code in DECISIONS)
OF_ONE = re.compile(rf"(?P<verb>{VERBS}) (?P<topic>\S+) for (?P<entity>.+)")
OF_MANY = re.compile(rf"(?P<verb>{VERBS}) (?P<count>\d+) assignments")


def readable(titles: Sequence[str]) -> list[str]:
    """Any other title stays as it is."""
    singles = {title: found for title in titles if (found := OF_ONE.fullmatch(title or ""))}
    names = Names(code for found in singles.values() for code in found.group("entity", "topic"))

    def in_words(title: str) -> str:
        if (one := singles.get(title)) and one["topic"] in names.topics:
            entity = names.entities.get(one["entity"])
            what = f"{entity.label if entity else one['entity']} → {names.topics[one['topic']]}"
            return f"{DECISIONS[one['verb'].lower()]}: {what}"
        if many := OF_MANY.fullmatch(title or ""):
            return _("%(decision)s: %(count)s at once") % {
                "decision": DECISIONS[many["verb"].lower()],
                "count": many["count"],
            }
        return title

    return [in_words(title) for title in titles]
