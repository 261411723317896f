"""Reads every date and time that a host can hold, in whatever time zone its sessions have."""

import re
import zoneinfo
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from typing import Any

import psycopg
from psycopg.abc import Buffer
from psycopg.adapt import Loader

from governance.core.moments import BEGINNING, FOREVER


def _beyond_python(text: str) -> datetime:
    if text == "-infinity" or text.endswith(" BC"):
        return BEGINNING
    if text == "infinity" or re.match(r"\d{5,}-", text):
        return FOREVER
    raise psycopg.DataError(f"The time {text!r} is not in the ISO style.")


def _moment(data: Buffer, zone: tzinfo | None = None) -> datetime:
    text = str(data, "ascii")
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return _beyond_python(text)
    return min(max(moment.replace(tzinfo=zone) if zone else moment, BEGINNING), FOREVER)


class InstantLoader(Loader):
    """For `timestamptz`. Django's own loader takes the session to be in UTC."""

    timezone = UTC  # Django replaces a loader that does not name its zone.

    def load(self, data: Buffer) -> datetime:
        return _moment(data).astimezone(UTC)


class WallClockLoader(Loader):
    """For `timestamp`, which the host's programs fill with the time in the database's zone."""

    def load(self, data: Buffer) -> datetime:
        return _moment(data, getattr(self.connection, "zone", UTC))


class DateLoader(Loader):
    def load(self, data: Buffer) -> date:
        return _moment(data, UTC).date()


def register(connection: psycopg.Connection[Any]) -> None:
    for name, loader in (("timestamptz", InstantLoader), ("timestamp", WallClockLoader), ("date", DateLoader)):
        connection.adapters.register_loader(name, loader)


def zone_of(name: str, offset: timedelta) -> tzinfo:
    """A zone that Python does not know as the server does, such as `<+07>-07`, keeps its present offset."""
    try:
        zone = zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        return timezone(offset)
    return zone if datetime.now(zone).utcoffset() == offset else timezone(offset)
