"""Groups a list that is longer than its ceiling, again and again, until what is left fits."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from governance.core.collation import reads_english, sort_key

END_LENGTH = 40
SAMPLE_SIZE = 8


class Labelled(Protocol):
    label: str
    group_value: str | None


T = TypeVar("T", bound=Labelled)


@dataclass
class Group(Generic[T]):
    """`key` finds the group again: its number on each level, joined by dots."""

    key: str
    label: str
    members: list[T]

    @property
    def sample(self) -> list[str]:
        return [Truncator(member.label).chars(END_LENGTH) for member in self.members[:SAMPLE_SIZE]]


@dataclass
class Level(Generic[T]):
    """The `members` of the last group in `trail`. Where they are still too many, `groups` divides them."""

    members: list[T]
    groups: list[Group[T]]
    trail: list[Group[T]] = field(default_factory=list)


def narrow(items: list[T], ceiling: int | None, key: str = "") -> Level[T]:
    """Follows `key` as far as it names a group."""
    level = Level(items, _divide(items, ceiling, ""))
    while group := next((group for group in level.groups if f"{key}.".startswith(f"{group.key}.")), None):
        level = Level(group.members, _divide(group.members, ceiling, f"{group.key}."), [*level.trail, group])
    return level


def by_value(items: Sequence[T]) -> list[tuple[str, list[T]]]:
    """The items that share each `group_value`. Those without one come last."""
    found: dict[str, list[T]] = defaultdict(list)
    for item in items:
        found[item.group_value or ""].append(item)
    return [
        (value or _("Other"), found[value])
        for value in sorted(found, key=lambda value: (not value, sort_key(value, english=reads_english())))
    ]


def _divide(items: list[T], ceiling: int | None, prefix: str) -> list[Group[T]]:
    if ceiling is None or len(items) <= max(ceiling, 1):
        return []
    parts, size = by_value(items), 1
    if len(parts) == 1:
        parts, size = [(item.label, [item]) for item in items], max(ceiling, 1)
    most_groups = max(ceiling, 2)
    while len(parts) > size * most_groups:
        size *= most_groups
    runs = [parts[start : start + size] for start in range(0, len(parts), size)]
    return [
        Group(f"{prefix}{number}", _span(run[0][0], run[-1][0]), [item for _value, part in run for item in part])
        for number, run in enumerate(runs, 1)
    ]


def _span(first: str, last: str) -> str:
    return first if first == last else " – ".join(Truncator(end).chars(END_LENGTH) for end in (first, last))
