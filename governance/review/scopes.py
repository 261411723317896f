"""Lets a package above this one put a fixed set of candidates on the review screen: `?scope=<kind>:<key>`."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db.models import Q
from django.http import Http404, HttpRequest


@dataclass(frozen=True)
class Scope:
    """`rows` is a condition on assignments. `url` is the set's own page, offered when none is left."""

    title: str
    rows: Q
    url: str


Resolver = Callable[[HttpRequest, str], Scope]
RESOLVERS: dict[str, Resolver] = {}


def register(kind: str, resolver: Resolver) -> None:
    """The resolver gets the key, and raises `Http404` if it names nothing."""
    RESOLVERS[kind] = resolver


def resolve(request: HttpRequest) -> Scope | None:
    if not (name := request.GET.get("scope")):
        return None
    kind, _colon, key = name.partition(":")
    if kind not in RESOLVERS:
        raise Http404
    return RESOLVERS[kind](request, key)
