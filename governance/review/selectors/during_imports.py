"""Keeps a keystroke quick while an import runs.

An import's rows are in the queue's indexes long before anyone can see them, and a search from the top of the queue
steps over each one that outranks the first candidate. So, meanwhile, a reviewer goes on from their last card.
"""

from django.db.models import QuerySet

from governance.core import sql
from governance.core.reads import Read, first_value
from governance.review.models.assignment import AssignedBy, Assignment
from governance.review.selectors.queue import ORDER
from governance.ui import paging


def read_is_importing() -> Read[bool]:
    """Ask it outside a transaction: until that ended, no import could begin."""
    return Read(sql.load("review/is_importing"), None, first_value)


def going_on_from(last: Assignment, parts: list[QuerySet[Assignment]]) -> list[QuerySet[Assignment]]:
    """The queue's parts, with the machines' candidates below `last` ahead of the rest of them. Some rows come twice."""
    if last.assigned_by == AssignedBy.HUMAN:
        return parts
    *by_people, by_machines = parts
    return [*by_people, paging.seek(by_machines, ORDER, [last.queue_rank, last.pk]), by_machines]
