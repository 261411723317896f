"""Reads the labels that assignments have been projected to."""

from collections.abc import Sequence
from uuid import UUID

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.translation import ngettext

from governance.core import sql


def count_removable(ids: Sequence[UUID | str]) -> int:
    statement = sql.compose("SELECT count(*) FROM ({removable}) l", removable=sql.load("review/labels/removable"))
    return int(sql.value(statement, {"ids": sql.array(ids)}))


def count_present(ids: Sequence[UUID | str]) -> int:
    """How many of these assignments' labels are official, whoever put them there."""
    return int(sql.value(sql.load("review/labels/present"), {"ids": sql.array(ids)}))


def kept_in_words(count: int) -> str:
    """For labels that outlive their approval."""
    return ngettext(
        "%(count)s label stays official: the console cannot tell that it wrote it, or something else backs it.",
        "%(count)s labels stay official: the console cannot tell that it wrote them, or something else backs them.",
        count,
    ) % {"count": intcomma(count)}
