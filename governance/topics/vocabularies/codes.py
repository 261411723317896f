"""Gives a code to each topic of a file that has none: its notation, the end of its URI, or one made from its name."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from urllib.parse import unquote

from django.utils.translation import gettext as _

from governance.core.text import code_from
from governance.files import FileReport, limits
from governance.topics.drafts import CODE
from governance.topics.extras import NOTATION
from governance.topics.vocabularies.entries import Entry

LONGEST_MADE = 60


def fill_in(entries: Sequence[Entry], report: FileReport) -> list[Entry]:
    """Returns the entries whose codes were made from names. A row that alone lacks a code keeps lacking it."""
    rows_have_codes = any(entry.code and not entry.implied and not entry.alias for entry in entries)
    for source in (_notation, _end_of_uri):
        offers = {entry: code for entry in entries if not entry.code and CODE.fullmatch(code := source(entry))}
        holders = {(entry.code, "") for entry in entries} | {(code, entry.uri) for entry, code in offers.items()}
        uses = Counter(code for code, _uri in holders)
        for entry, code in offers.items():
            entry.code = code if uses[code] == 1 else ""
    taken = {entry.code for entry in entries}
    made = [e for e in entries if not e.code and e.name and (e.implied or e.uri or not rows_have_codes)]
    identities = {entry: _identity(entry) for entry in made}
    sharing = defaultdict(set)
    for entry in made:
        sharing[_slug(entry)].add(identities[entry])
    for entry in made:
        entry.code = _slug(entry)
        if len(sharing[entry.code]) > 1 or entry.code in taken:
            # Unlike a running number, this is the same in every edition, whatever the order of the rows.
            entry.code += "-" + hashlib.sha256(identities[entry].encode()).hexdigest()[:8].upper()
    if made:
        report.note(_("Codes were made from the names of topics that have none: %(count)d.") % {"count": len(made)})
    return made


def end_of_uri(uri: str) -> str:
    return unquote(re.split(r"[/#:=]", uri.rstrip("/#"))[-1])


def _end_of_uri(entry: Entry) -> str:
    return "" if entry.uri.startswith("_:") else end_of_uri(entry.uri)


def _notation(entry: Entry) -> str:
    return min((term.text for term in entry.terms if term.kind == NOTATION), default="")


def _slug(entry: Entry) -> str:
    return code_from(entry.alias or entry.name, LONGEST_MADE) or "TOPIC"


def _identity(entry: Entry) -> str:
    if entry.uri and not entry.uri.startswith("_:"):
        return entry.uri
    return "\n".join(each.name for each in _lineage(entry))


def qualify_local(entries: Sequence[Entry], report: FileReport) -> None:
    """Where each level or branch numbers its own topics, a code takes its parent's before it: 1, 1.1, 1.1.1.

    One code that comes twice on a level is more likely a slip, and is left to be reported.
    """
    if any(entry.broader or entry.narrower or entry.related or not entry.code for entry in entries):
        return
    lineages = {entry: _lineage(entry) for entry in entries}
    holders: dict[str, dict[str, int]] = defaultdict(dict)
    for entry in entries:
        holders[entry.code][entry.name] = len(lineages[entry])
    shared = [set(depths.values()) for depths in holders.values() if len(depths) > 1]
    if any(entry.parent for entry in entries) and (len(shared) > 1 or any(len(depths) > 1 for depths in shared)):
        qualified = {entry: ".".join(each.code for each in reversed(line)) for entry, line in lineages.items()}
        for entry, code in qualified.items():
            entry.code = code
        report.note(_("Different branches use the same codes, so each code begins with its parent's, as in 1.2."))


def _lineage(entry: Entry) -> list[Entry]:
    """The entry, then those above it. A cycle is reported later, so here it only has to end."""
    line = [entry]
    while line[-1].parent and len(line) < limits.NESTING:
        line.append(line[-1].parent)
    return line
