"""The top of a file's tree, and its figures, for a preview."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from governance.core.collation import reads_english, sort_key
from governance.host.models import Node
from governance.topics.drafts import Draft

MOST_SHOWN = 600
# The page nests a template for each level.
MOST_LEVELS = 12
MOST_SIBLINGS = 40


@dataclass
class Branch:
    """`children` are the first of `child_count`."""

    draft: Draft
    child_count: int
    children: list["Branch"] = field(default_factory=list)

    @property
    def label(self) -> str:
        return _label(self.draft)

    @property
    def more(self) -> int:
        return self.child_count - len(self.children)


class Outline:
    """A topic whose parent is on the axis, but not in the file, is one of the `tops`."""

    def __init__(self, drafts: Sequence[Draft]) -> None:
        codes = {draft.code for draft in drafts}
        self._below: dict[str | None, list[Draft]] = defaultdict(list)
        for draft in drafts:
            self._below[draft.parent_code if draft.parent_code in codes else None].append(draft)
        self.topics = len(drafts)
        self.roots = sum(not draft.parent_code for draft in drafts)
        self.levels = self._count_levels()
        self.synonyms = sum(len(draft.extras.synonyms) for draft in drafts)
        self.further_parents = sum(len(draft.extras.broader) for draft in drafts)
        self.related = len({frozenset((draft.code, other)) for draft in drafts for other in draft.extras.related})
        self.retired = sum(draft.extras.retired for draft in drafts)
        self.tops = self._first_under(None, 2 * MOST_SIBLINGS)
        self.more = len(self._below[None]) - len(self.tops)
        level, room = self.tops, MOST_SHOWN
        for _depth in range(MOST_LEVELS):
            for branch in level:
                branch.children = self._first_under(branch.draft.code, min(MOST_SIBLINGS, room))
                room -= len(branch.children)
            level = [child for branch in level for child in branch.children]

    def _first_under(self, code: str | None, most: int) -> list[Branch]:
        english = reads_english()
        first = sorted(self._below[code], key=lambda draft: sort_key(_label(draft), english=english)) if most else []
        return [Branch(draft, len(self._below[draft.code])) for draft in first[:most]]

    def _count_levels(self) -> int:
        count, level = 0, self._below[None]
        while level:
            count, level = count + 1, [child for draft in level for child in self._below[draft.code]]
        return count


def _label(draft: Draft) -> str:
    return Node(name=draft.name, name_en=draft.name_en).label
