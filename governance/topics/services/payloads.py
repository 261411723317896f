"""Builds the payload of a request that may hold many topics. Call this inside a service."""

from typing import Any

from governance.council.digests import digest, plain
from governance.council.kinds import Payload
from governance.topics.models import TopicList
from governance.topics.selectors.payloads import LISTED, LISTED_WARNINGS


def with_lists(payload: Payload, **lists: list[Any]) -> Payload:
    lists = {key: items for key, items in lists.items() if items}
    starts = {key: items[: LISTED_WARNINGS if key == "duplicates" else LISTED] for key, items in lists.items()}
    if starts == lists:
        return payload | lists
    content = plain(lists)
    key = digest(content)
    TopicList.objects.bulk_create([TopicList(key, content)], ignore_conflicts=True)
    return payload | starts | {"list": key, "lengths": {name: len(items) for name, items in lists.items()}}
