"""What an importer can read from a file, and what the person who gives the file says about it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Field:
    """`headers` are what else files call it, best first. Case, accents and punctuation do not matter in them.

    With `fallback`, a row whose best column is empty takes the next one; a list names the only headers that
    may be taken so. Otherwise only the best column is read.
    """

    name: str
    label: Any = ""
    headers: Sequence[str] = ()
    fallback: bool | Sequence[str] = False


@dataclass(frozen=True)
class Layout:
    """An entry of `required` is a field's name, or a tuple of names of which any one will do.

    `other` gives the field for a header that `fields` cannot list, such as "Tier 3", or None.
    A JSON object may hold a row under each key. The key then fills `key_field`, and a value that is not a row
    fills `value_field`.
    """

    fields: Sequence[Field]
    required: Sequence[str | tuple[str, ...]] = ()
    other: Callable[[str], str | None] | None = None
    key_field: str | None = None
    value_field: str | None = None


@dataclass(frozen=True)
class ReadOptions:
    """`columns` gives a field its header, or several to fall back on; an empty one leaves the field unread.

    The headers in `skipped` are not read. With `no_header`, the columns are called 1, 2 and so on.
    The importer applies `prefix`, since only it knows which cells are codes.
    """

    encoding: str | None = None
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    prefix: str = ""
    no_header: bool = False
    skipped: Sequence[str] = ()
