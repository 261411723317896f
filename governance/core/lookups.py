"""Conditions on text that hold in any database locale. Django's `iexact` and `icontains` do not."""

from django.db.models import F, Func, TextField, Value
from django.db.models.lookups import Contains, Exact, In

from governance.core.text import fold


class NameKey(Func):
    function = "governance.name_key"
    output_field = TextField()


class Fold(Func):
    function = "governance.fold"
    output_field = TextField()


def same_name(field: str, name: str) -> Exact:
    """Ignores case and Unicode form, but not accents."""
    return Exact(NameKey(F(field)), NameKey(Value(name)))


def any_name(field: str, names: set[str]) -> In:
    return In(NameKey(F(field)), [NameKey(Value(name)) for name in sorted(names)])


def has_text(field: str, text: str) -> Contains:
    """For searching: ignores accents too."""
    return Contains(Fold(F(field)), fold(text))
