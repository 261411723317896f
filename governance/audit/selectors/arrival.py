"""How a proposal reached the console, by the history and not by what the row claims."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.apps import apps

from governance.audit import timeline
from governance.audit.models import Event
from governance.audit.records import history_of
from governance.core.actors import Channel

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


def of(assignment: Any) -> Arrival | None:
    event = _first_event(assignment)
    if event is None:
        return None
    if event.channel == Channel.SQL:
        misdated = abs(event.at - assignment.created_at) > SLACK
        return Arrival(event.at, event.channel, event.actor, event.details.get("login", ""), misdated=misdated)
    tokens = apps.get_model("api.Token").objects
    token = tokens.filter(prefix=event.subject).first() if event.channel == Channel.API else None
    return Arrival(event.at, event.channel, event.actor, token=token)


def _first_event(assignment: Any) -> Event | None:
    inserts = history_of(timeline.ASSIGNMENTS).objects.filter(history_type="+")
    for _copy in range(MOST_COPIES):
        event = Event.objects.filter(pk=inserts.filter(id=assignment.pk).values("history_event_id")[:1]).first()
        original = (
            event and event.action.startswith("request.") and assignment.supersedes.order_by("created_at").first()
        )
        if not original:
            break
        assignment = original
    return event
