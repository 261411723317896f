"""Chooses the topic that a tag means, or drafts one for it."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from governance.core.text import fold
from governance.host.models import Birth, Node
from governance.intake.selectors.old_tags import TAGS, Key
from governance.registry.models import Axis
from governance.topics.drafts import Draft, longest_texts
from governance.topics.models import WAITING, ProposedTopic, State

# How the pilot marks a node that is not a topic yet.
PILOT_TOKEN = re.compile(r"^[A-Z_-]*CAND:")
LONGEST_STEM = 60


def slug_of(key: Key, prefix: str) -> str:
    if key.origin == TAGS or not PILOT_TOKEN.match(key.tag_key):
        return key.tag_key.removeprefix(prefix).strip()
    return PILOT_TOKEN.sub("", key.tag_key).strip()


def words(text: str) -> str:
    """`Data_Quality`, `data-quality` and `data quality` are one tag. Accents and other signs tell tags apart."""
    return " ".join(re.sub(r"[-_]", " ", unicodedata.normalize("NFC", text)).split())


class Vocabulary:
    """The axis's topics, official or not, by code and by name."""

    def __init__(self, axis: Axis) -> None:
        nodes = Node.objects.filter(facet__code=axis.facet_code).values_list("code", "name", "name_en", "status")
        proposed = ProposedTopic.objects.filter(axis_code=axis.pk).exclude(state=State.ACTIVE)
        topics = {row[0]: row for row in (*proposed.values_list("code", "name", "name_en", "state"), *nodes)}
        self.states = {code: state for code, _name, _name_en, state in topics.values() if state != State.WITHDRAWN}
        self.indexes: dict[str, dict[str, set[str]]] = {way: defaultdict(set) for way in ("code", "name", "plain")}
        for code in self.states:
            self.indexes["code"][code.casefold()].add(code)
            for name in filter(None, topics[code][1:3]):
                self.indexes["name"][words(name).casefold()].add(code)
                self.indexes["plain"][fold(words(name))].add(code)

    def match(self, slug: str) -> str | None:
        """By code, then by name, and for a slug without accents by the name without them. It never guesses."""
        if slug in self.states:
            return slug
        name = words(slug).casefold()
        for way, wanted in (("code", slug.casefold()), ("name", name), ("plain", name)):
            found = self.indexes[way].get(wanted, set())
            for states in ({State.ACTIVE}, set(WAITING), {self.states[code] for code in found}):
                if best := [code for code in found if self.states[code] in states]:
                    return best[0] if len(best) == 1 else None
        return None


def drafts_for(axis: Axis, prefix: str, slugs: Iterable[str]) -> dict[str, Draft]:
    """A draft for each slug that can name a topic. Spellings of one tag share theirs."""
    longest, spellings = longest_texts(), defaultdict(list)
    for slug in sorted(slugs):
        if 0 < len(words(slug)) <= longest["name"]:
            spellings[words(slug).casefold()].append(slug)
    stems = {name: _stem(f"{prefix} {name}") for name in spellings}
    wanted = list(stems.values())
    taken = {
        *Node.objects.filter(code__in=wanted).exclude(status=State.WITHDRAWN).values_list("code", flat=True),
        *ProposedTopic.objects.filter(code__in=wanted).exclude(state=State.WITHDRAWN).values_list("code", flat=True),
        *Birth.objects.filter(entity_code__in=wanted).values_list("entity_code", flat=True),
    }
    drafts: dict[str, Draft] = {}
    for name, variants in spellings.items():
        code = stems[name]
        # A stem that lost accents, signs or its end could be another tag's too.
        if code in taken or len(code) >= LONGEST_STEM or not re.fullmatch(r"[a-z0-9 ]+", name):
            code = f"{code or 'TAG'}-{hashlib.sha256(f'{axis.pk} {name}'.encode()).hexdigest()[:8].upper()}"
        shown = words(variants[0])
        drafts |= dict.fromkeys(variants, Draft(code, shown[0].upper() + shown[1:] if shown.islower() else shown))
    return drafts


def _stem(text: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", fold(text))).upper()[:LONGEST_STEM]
