"""Remembers how someone mapped a file's columns. It is a convenience, and no part of the audit trail."""

from typing import Any

from governance.core.actors import Actor, user_id_of
from governance.core.transactions import service
from governance.uploads.models import ColumnChoice


@service
def remember_choices(*, actor: Actor, kind: str, signature: str, choices: dict[str, str]) -> None:
    key: dict[str, Any] = {"user_id": user_id_of(actor), "kind": kind, "signature": signature}
    if choices:
        ColumnChoice.objects.update_or_create(defaults={"fields_by_header": choices}, **key)
    else:
        ColumnChoice.objects.filter(**key).delete()
