"""Resolves an address to the units that it names."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from uuid import UUID

from django.urls import reverse
from django.utils import timezone

from governance.core.text import is_storable
from governance.host.models import Unit
from governance.host.selectors import catalog, entities
from governance.identity.models import Alias, LogicalUnit
from governance.identity.models.addresses import valid_at
from governance.identity.selectors import units
from governance.ui.links import url_of


@dataclass(frozen=True)
class Match:
    """`address` is the unit's current one, or None if an alias's target is gone. `alias` is None for a direct match."""

    collection: str
    unit_id: UUID
    address: str | None
    title: str = ""
    alias: Alias | None = None

    @property
    def is_logical(self) -> bool:
        return self.collection == units.TABLE

    @property
    def entity_code(self) -> str:
        return f"{self.collection}::{self.unit_id}"

    @property
    def url(self) -> str:
        """The unit's page, or the alias's if its target is gone."""
        if self.alias and self.address is None:
            return reverse("admin:identity_alias_change", args=[self.alias.pk])
        if self.is_logical:
            return url_of("unit", self.unit_id)
        return url_of("entity", self.entity_code)


@dataclass(frozen=True)
class Resolution:
    """`matches` has current addresses first, then aliases, newest first."""

    address: str
    at: datetime
    matches: list[Match]
    aliases_available: bool

    @property
    def is_ambiguous(self) -> bool:
        return len({match.entity_code for match in self.matches}) > 1

    @property
    def only(self) -> Match | None:
        """The best match, if all of them name one unit and it exists."""
        return self.matches[0] if self.matches and not self.is_ambiguous and self.matches[0].address else None


def clean(text: str) -> str:
    return unicodedata.normalize("NFC", text).strip()


def resolve(address: str, *, at: datetime | date | None = None) -> Resolution:
    """Every unit whose address this is now, then every alias valid `at` that time. A date means that day's end.

    Case matters. A table that the host lacks gives no matches.
    """
    moment, aliased = _moment(at), units.has_aliases()
    storable = is_storable(address)
    forms = {address.strip(), clean(address), unicodedata.normalize("NFD", address).strip()} if storable else set()
    logical = catalog.has_table(units.TABLE)
    matches = list(_current(forms, logical))
    if logical and aliased:
        matches += _through_aliases(forms, moment)
    return Resolution(clean(address), moment, matches, logical and aliased)


def _moment(at: datetime | date | None) -> datetime:
    if at is None:
        return timezone.now()
    moment = at if isinstance(at, datetime) else datetime.combine(at, time.max)
    return moment if timezone.is_aware(moment) else timezone.make_aware(moment)


def _current(forms: set[str], logical: bool) -> Iterator[Match]:
    if logical:
        for unit in LogicalUnit.objects.filter(canonical_address__in=forms):
            yield Match(units.TABLE, unit.pk, unit.canonical_address, unit.title)
    if catalog.has_table(entities.UNITS):
        found = Unit.objects.filter(canonical_address__in=forms, deleted_at=None)
        for key, address, title in found.values_list("pk", "canonical_address", "identity_profile__title"):
            yield Match(entities.UNITS, key, address, str(title or ""))


def _through_aliases(forms: set[str], moment: datetime) -> Iterator[Match]:
    aliases = list(Alias.objects.filter(valid_at(moment), alias_text__in=forms).order_by("-valid_from", "pk"))
    targets = LogicalUnit.objects.in_bulk([alias.target_unit_id for alias in aliases])
    for alias in aliases:
        unit = targets.get(alias.target_unit_id)
        address, title = (unit.canonical_address, unit.title) if unit else (None, "")
        yield Match(units.TABLE, alias.target_unit_id, address, title, alias)
