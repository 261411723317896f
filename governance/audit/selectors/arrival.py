"""How a proposal reached the console, by the history and not by what the row claims."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.apps import apps

from governance.audit.models import Event
from governance.core import sql
from governance.core.actors import Channel
from governance.core.reads import Read, instance

# A topic's merge or split copies a row. The trail is followed back through this many.
MOST_COPIES = 5
# `created_at` is the start of its transaction, and the history has the moment of the write.
SLACK = timedelta(hours=1)


@dataclass(frozen=True)
class Arrival:
    """`login` is the database login of an outside insert. `token` is the one that the API took."""

    at: datetime
    channel: str
    actor: str
    login: str = ""
    token: Any = None
    misdated: bool = False

    @property
    def by_outside_sql(self) -> bool:
        return self.channel == Channel.SQL


def read_arrival(assignment: Any) -> Read[Arrival | None]:
    return _read_first_entry(assignment).then(lambda entry: _arrival(assignment, entry))


def of(assignment: Any) -> Arrival | None:
    return read_arrival(assignment).alone()


def _arrival(assignment: Any, first_entry: Event | None) -> Arrival | None:
    event = _before_any_copy(assignment, first_entry)
    if event is None:
        return None
    if event.channel == Channel.SQL:
        misdated = abs(event.at - assignment.created_at) > SLACK
        return Arrival(event.at, event.channel, event.actor, event.details.get("login", ""), misdated=misdated)
    tokens = apps.get_model("api.Token").objects
    token = tokens.filter(prefix=event.subject).first() if event.channel == Channel.API else None
    return Arrival(event.at, event.channel, event.actor, token=token)


def _before_any_copy(assignment: Any, event: Event | None) -> Event | None:
    for _copy in range(MOST_COPIES - 1):
        original = (
            event and event.action.startswith("request.") and assignment.supersedes.order_by("created_at").first()
        )
        if not original:
            break
        assignment, event = original, _read_first_entry(original).alone()
    return event


def _read_first_entry(assignment: Any) -> Read[Event | None]:
    return Read(sql.load("audit/first_entry"), [assignment.pk], lambda rows: instance(Event, rows[0]) if rows else None)
