"""Reads the labels that assignments have been projected to."""

from collections.abc import Sequence
from uuid import UUID

from governance.core import sql


def count_removable(ids: Sequence[UUID | str]) -> int:
    statement = sql.compose("SELECT count(*) FROM ({removable}) l", removable=sql.load("review/labels/removable"))
    return int(sql.value(statement, {"ids": sql.array(ids)}))
