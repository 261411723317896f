"""Common spans of days, as they fall in the reader's time zone."""

from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

DAY = timedelta(days=1)


class Period(NamedTuple):
    label: str
    first: date
    last: date


def presets() -> list[Period]:
    today = timezone.localdate()
    month, quarter, year = _start(today, 1), _start(today, 3), _start(today, 12)
    return [
        Period(_("Today"), today, today),
        Period(_("Yesterday"), today - DAY, today - DAY),
        Period(_("Last 7 days"), today - 6 * DAY, today),
        Period(_("Last 30 days"), today - 29 * DAY, today),
        Period(_("This month"), month, today),
        Period(_("Last month"), _start(month - DAY, 1), month - DAY),
        Period(_("This quarter"), quarter, today),
        Period(_("Last quarter"), _start(quarter - DAY, 3), quarter - DAY),
        Period(_("This year"), year, today),
        Period(_("Last year"), _start(year - DAY, 12), year - DAY),
    ]


def _start(day: date, months: int) -> date:
    """The first day of the month, quarter or year that holds `day`."""
    return date(day.year, (day.month - 1) // months * months + 1, 1)
