"""Finds what a code or an address names. Every lookup here is by a unique key."""

import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from uuid import UUID

from django.utils.translation import gettext as _

from governance.console.selectors.search.hits import Hit
from governance.council.selectors import titles
from governance.host.models import Birth, Node, Request
from governance.host.selectors import entities
from governance.identity.selectors import addresses
from governance.registry.models import Axis
from governance.ui.links import url_of

Keyed = Iterator[tuple[entities.EntityKey, Hit]]


def matches(text: str) -> list[Hit]:
    """Each thing once. The upper-case form counts too, since codes and addresses mostly are."""
    typed = [text, text.strip(), *(unicodedata.normalize(form, text.strip()) for form in ("NFC", "NFD"))]
    forms = list(dict.fromkeys([*typed, text.strip().upper()]))
    resolved = (pair for form in dict.fromkeys([text, text.upper()]) for pair in _addresses(form))
    found: dict[entities.EntityKey, Hit] = {}
    for key, hit in (*_governed(forms), *resolved, *_births(forms)):
        found.setdefault(key, hit)
    return list(found.values())


def _governed(forms: list[str]) -> Keyed:
    """These may be born too, but each has a better page than the entity page."""
    for node in Node.objects.filter(code__in=forms):
        yield ("taxonomy", node.code), Hit(_("Topic"), url_of("topic", node.code), node.label, node.code)
    for axis in Axis.objects.filter(pk__in=forms):
        yield ("axis_registry", axis.pk), Hit(_("Axis"), url_of("axis", axis.pk), str(axis), axis.pk)
    for code, title in Request.objects.filter(code__in=forms).values_list("code", "title"):
        (name,) = titles.readable([title])
        yield ("approval_requests", str(code)), Hit(_("Request"), url_of("request", code), name, str(code))


def _addresses(text: str) -> Keyed:
    for match in addresses.resolve(text).matches:
        kind, note = _("Logical unit") if match.is_logical else _("Information unit"), ""
        if match.alias and match.address:
            note = _("%(alias)s is an alias of %(address)s.") % {"alias": match.alias, "address": match.address}
        elif match.alias:
            kind, note = _("Alias"), _("Its target does not exist.")
        name = match.title or match.address or str(match.alias)
        hit = Hit(kind, match.url, name, match.address or "", note=note, broken=match.address is None)
        yield (match.collection, match.entity_code), hit


def _births(forms: list[str]) -> Keyed:
    with suppress(ValueError):
        forms = [*forms, f"{entities.UNITS}::{UUID(forms[-1])}"]
    keys = Birth.objects.filter(entity_code__in=forms).values_list("collection_name", "entity_code")
    for key, entity in entities.describe(keys).items():
        yield key, Hit(_("Entity"), url_of("entity", entity.code), entity.label, entity.code)
