"""Finds the topics of a file that may be duplicates, of each other or of those that exist. They only warn."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from django.db.models.functions import Lower
from django.utils.translation import gettext as _
from rapidfuzz import fuzz, process

from governance.host.models import Node
from governance.topics.drafts import Draft
from governance.topics.models import WAITING, ProposedTopic
from governance.topics.selectors import similarity

# Equal names are always found. Names that are only alike take a comparison for each pair, so those have a bound.
MOST_COMPARISONS = 30_000_000


class Duplicate(NamedTuple):
    """`kind` is "code" for codes that differ only by case, "name" for equal names, and "alike" for similar ones."""

    kind: str
    code: str
    name: str
    other_code: str
    other_name: str

    def __str__(self) -> str:
        about = {"name": self.name, "own": self.code, "other": self.other_name, "code": self.other_code}
        if self.kind == "code":
            return _("The code %(own)s differs from %(code)s only by case.") % about
        if self.kind == "name":
            return _("“%(name)s” (%(own)s) has the same name as “%(other)s” (%(code)s).") % about
        return _("“%(name)s” resembles “%(other)s” (%(code)s).") % about


def find(axis_code: str, drafts: Sequence[Draft], *, leaving: Collection[str] = ()) -> list[Duplicate]:
    """Each pair once, the surest first. `leaving` are the codes of topics that the same request retires."""
    drafts = [draft for draft in drafts if not draft.extras.retired]
    ignored = {*leaving, *(draft.code for draft in drafts)}
    existing = [topic for topic in similarity.every_name(axis_code) if topic.code not in ignored]
    return [*by_case(drafts), *_names(drafts, existing)]


def by_case(drafts: Sequence[Draft]) -> Iterator[Duplicate]:
    lowered, own = [draft.code.lower() for draft in drafts], {draft.code for draft in drafts}
    first = {
        code.lower(): code
        for topics in (Node.objects.all(), ProposedTopic.objects.filter(state__in=WAITING))
        for code in topics.alias(lowered=Lower("code")).filter(lowered__in=lowered).values_list("code", flat=True)
        if code not in own
    }
    for draft in drafts:
        if (other := first.setdefault(draft.code.lower(), draft.code)) != draft.code:
            yield Duplicate("code", draft.code, draft.name, other, "")


def _names(drafts: Sequence[Draft], existing: Sequence[similarity.Named]) -> list[Duplicate]:
    holders = {key: (topic.code, name) for topic in existing for key, name in _by_key(topic).items()}
    compare = len(drafts) * (len(drafts) + len(holders)) <= MOST_COMPARISONS
    earlier, equal, alike = list(holders), [], []
    for draft in drafts:
        names = _by_key(draft)
        if same := next((key for key in names if key in holders), None):
            equal.append(Duplicate("name", draft.code, names[same], *holders[same]))
        elif compare:
            for key, name in names.items():
                if match := process.extractOne(key, earlier, scorer=fuzz.ratio, score_cutoff=similarity.ALIKE):
                    alike.append(Duplicate("alike", draft.code, name, *holders[match[0]]))
                    break
        for key in [key for key in names if key not in holders]:
            holders[key] = (draft.code, names[key])
            earlier.append(key)
    return equal + alike


def _by_key(topic: Draft | similarity.Named) -> dict[str, str]:
    return {similarity.sorted_words(name): name for name in (topic.name, topic.name_en) if name}
