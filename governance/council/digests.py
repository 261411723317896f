"""Content as the host stores it, and its fingerprint."""

import hashlib
import json
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder


def plain(data: Any) -> Any:
    """`data` as it comes back from a JSON column."""
    return json.loads(json.dumps(data, cls=DjangoJSONEncoder))


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, cls=DjangoJSONEncoder, sort_keys=True).encode()).hexdigest()
