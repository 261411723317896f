"""Who acts, and through which channel."""

import getpass
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from django.db import models
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.errors import NotAllowed
from governance.core.roles import Capability

if TYPE_CHECKING:
    from django.contrib.auth.models import User


@dataclass(frozen=True)
class Agent:
    """A program that proposes. It never decides an assignment. `maker_id` is the user who made its token."""

    name: str
    maker_id: int | None = None
    # Someone else's token has this name too, so the name alone does not make a proposal this agent's to change.
    shares_name: bool = False
    capabilities = frozenset({Capability.READ, Capability.PROPOSE})


@dataclass(frozen=True)
class Operator:
    """Whoever runs a command. They hold the database's password, but have no vote."""

    name: str
    capabilities = frozenset({Capability.READ, Capability.PROPOSE, Capability.ADMINISTER})

    @classmethod
    def current(cls) -> "Operator":
        try:
            return cls(f"operator:{getpass.getuser()}")
        except (KeyError, OSError):
            return cls("operator:unknown")


Actor: TypeAlias = "User | Agent | Operator"


def is_namesake(actor: Actor, maker_id: int | None) -> bool:
    """Whether the actor is an agent that only shares its name with the one whose token this user made."""
    return isinstance(actor, Agent) and actor.shares_name and actor.maker_id != maker_id


def name_of(actor: Actor) -> str:
    if isinstance(actor, Agent | Operator):
        return actor.name
    if not getattr(actor, "pk", None):
        raise NotAllowed(_("Every change needs a signed-in actor."))
    return actor.get_username()


def user_id_of(actor: Actor) -> int | None:
    return None if isinstance(actor, Agent | Operator) else actor.pk


def proposer_id_of(actor: Actor) -> int | None:
    """The person who may not decide what this actor proposes: themselves, or whoever made the agent's token."""
    return actor.maker_id if isinstance(actor, Agent) else user_id_of(actor)


class Channel(models.TextChoices):
    WEB = "web", gettext_lazy("Browser")
    API = "api", gettext_lazy("API")
    COMMAND = "command", gettext_lazy("Command")
    PYTHON = "python", gettext_lazy("Python")
    SQL = "sql", gettext_lazy("Outside SQL")


_channel = ContextVar("channel", default=Channel.PYTHON)


def current_channel() -> Channel:
    return _channel.get()


@contextmanager
def through(channel: Channel) -> Iterator[None]:
    token = _channel.set(channel)
    try:
        yield
    finally:
        _channel.reset(token)


def web_channel_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        with through(Channel.API if request.path_info.startswith("/api/") else Channel.WEB):
            return get_response(request)

    return middleware
