"""The labels of a file that name no single topic of the axis, and what to say about each."""

from collections import Counter

from django.utils.translation import gettext as _

from governance.files import Problem, Problems, limits
from governance.files.problems import excerpt
from governance.files.report import listed
from governance.host.models import Node
from governance.intake.selectors.topic_matching import MOST_SUGGESTIONS, TopicIndex
from governance.topics.drafts import MOST_TOPICS
from governance.uploads.problems import REPORTED_PROBLEMS

Names = tuple[str, ...]


class UnmatchedTopics:
    """It gathers while the rows stream. Its other methods query, so they are for afterwards."""

    def __init__(self, topics: TopicIndex) -> None:
        self.topics = topics
        self.total = 0
        self._counts: Counter[Names] = Counter()
        self._first: list[tuple[int, Names]] = []

    def add(self, line: int, names: Names) -> None:
        names = tuple(name[:1000] for name in names)
        self.total += 1
        if names in self._counts or len(self._counts) <= MOST_TOPICS:
            self._counts[names] += 1
        if len(self._first) < REPORTED_PROBLEMS:
            self._first.append((line, names))

    def unknown(self) -> list[Names]:
        """Those that could become new topics: no topic, on this axis or another, answers to them."""
        foreign = self._foreign()
        return [names for names in self._counts if not self._fitting(names) and foreign.isdisjoint(names)]

    def excuse(self, filed: list[Names]) -> int:
        """Takes out, and counts, the labels whose topic is among `filed` or waits for the council."""
        excused = {*filed, *(names for names in self._counts if len(self._fitting(names)) == 1)}
        count = sum(self._counts.pop(names, 0) for names in excused)
        self._first = [(line, names) for line, names in self._first if names not in excused]
        self.total -= count
        return count

    def add_to(self, problems: Problems) -> None:
        foreign = self._foreign()
        causes: dict[Names, str] = {}
        for _line, names in self._first:
            if names not in causes:
                # Seeking the nearest reads every name, so only the listed problems get it.
                causes[names] = self._cause(names, foreign, suggest=len(causes) < limits.LISTED_PROBLEMS)
        problems.extend((Problem(line, "node_ref", causes[names]) for line, names in self._first), total=self.total)

    def _fitting(self, names: Names) -> tuple[str, ...]:
        return next(filter(None, map(self.topics.fitting, names)), ())

    def _foreign(self) -> set[str]:
        texts = {name for names in self._counts for name in names} - self.topics.topics.keys()
        return set(Node.objects.filter(code__in=texts).values_list("code", flat=True)) if texts else set()

    def _cause(self, names: Names, foreign: set[str], *, suggest: bool) -> str:
        fitting, parts = self._fitting(names), {"value": excerpt(names[0], 100)}
        if len(fitting) > 1:
            topics = listed(map(self.topics.name_of, fitting), most=MOST_SUGGESTIONS + 2, length=100)
            return _("More than one topic is called %(value)s: %(topics)s. Give its code.") % (
                parts | {"topics": topics}
            )
        if fitting:
            return _("Topic %(value)s waits for the council. Import this row after the vote.") % parts
        if not foreign.isdisjoint(names):
            return _("Topic %(value)s belongs to another axis.") % parts
        cause = _("There is no topic %(value)s.") % parts
        if nearest := self.topics.nearest(names[-1]) if suggest else []:
            topics = listed(map(self.topics.name_of, nearest), length=100)
            return f"{cause} {_('The nearest: %(topics)s.') % {'topics': topics}}"
        return cause
