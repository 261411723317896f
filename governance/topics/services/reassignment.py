"""Hands a topic's assignments and labels on to its successors. Call these inside a recording."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from governance.audit import host_writes
from governance.core import sql
from governance.core.errors import DatabaseRefusal
from governance.host.models import Label
from governance.review.services import labels


def merge(code: str, into: str) -> dict[str, int]:
    counts = _reassign(code, [into], review_again=False)
    params = {"code": code, "into": into}
    counts["labels_removed"] = host_writes.write(Label, "-", sql.load("topics/reassignment/drop_twins"), params)
    # A label keeps its row, and so the history that says whether a promotion put it there.
    move = "UPDATE public.entity_labels SET label_code = %(into)s WHERE label_code = %(code)s RETURNING *"
    counts["labels_moved"] = host_writes.write(Label, "~", move, params)
    if Label.objects.filter(label_code=code).count():
        raise DatabaseRefusal(_("The database did not move every label. Nothing was changed."))
    counts["labels_added"] = labels.project(sql.column(sql.load("topics/reassignment/unlabelled")))
    return counts


def split(code: str, parts: Sequence[str]) -> dict[str, int]:
    counts = _reassign(code, parts, review_again=True)
    approved = sql.column("SELECT old_id FROM pg_temp.reassignment WHERE position = 1 AND old_zone = 'approved'")
    return counts | {"labels_removed": labels.withdraw(approved)}


def _reassign(code: str, successors: Sequence[str], *, review_again: bool) -> dict[str, int]:
    params = {"code": code, "successors": list(successors), "review_again": review_again}
    sql.execute(sql.load("topics/reassignment/plan"), params)
    return {
        "assignments_superseded": sql.execute(sql.load("topics/reassignment/supersede")),
        "assignments_added": sql.execute(sql.load("topics/reassignment/inherit")),
    }
