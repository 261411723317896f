"""Stand-ins for the times that PostgreSQL holds and Python cannot, such as 'infinity'.

Each is far enough from Python's own limit to be shown in any time zone.
"""

from datetime import UTC, datetime

BEGINNING = datetime(1, 1, 3, tzinfo=UTC)
FOREVER = datetime(9999, 12, 29, tzinfo=UTC)


def is_finite(moment: datetime) -> bool:
    return BEGINNING < moment < FOREVER
