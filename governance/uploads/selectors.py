"""Recalls how someone mapped the columns of an earlier file."""

import hashlib
import json
from collections.abc import Iterable

from governance.uploads.models import ColumnChoice


def signature_of(headers: Iterable[str]) -> str:
    """The same for files with the same columns, in any order."""
    return hashlib.sha256(json.dumps(sorted(headers)).encode()).hexdigest()


def remembered_choices(user_id: int, kind: str, signature: str) -> dict[str, str]:
    found = ColumnChoice.objects.filter(user_id=user_id, kind=kind, signature=signature).first()
    return found.fields_by_header if found else {}
