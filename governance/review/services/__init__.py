"""Every change to assignments. A refusal raises `Refusal` and changes nothing."""

from governance.review.limits import LARGEST_BATCH, check_batch_size
from governance.review.services.decisions import (
    approve,
    as_keys,
    change_topic,
    confirm,
    decide,
    reject,
    reopen,
    retract,
)
from governance.review.services.undoing import undo, undo_request

__all__ = [
    "LARGEST_BATCH",
    "approve",
    "as_keys",
    "change_topic",
    "check_batch_size",
    "confirm",
    "decide",
    "reject",
    "reopen",
    "retract",
    "undo",
    "undo_request",
]
