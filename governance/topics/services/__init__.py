"""Every change to topics. A refusal raises `Refusal` and changes nothing."""

from governance.topics.drafts import BadTopics, Draft
from governance.topics.services.decisions import approve, defer, make_provisional, reject
from governance.topics.services.editions import propose_edition
from governance.topics.services.links import link, unlink
from governance.topics.services.proposals import propose_topics
from governance.topics.services.requests import (
    request_deprecation,
    request_merge,
    request_move,
    request_owner,
    request_rename,
    request_split,
)

__all__ = [
    "BadTopics",
    "Draft",
    "approve",
    "defer",
    "link",
    "make_provisional",
    "propose_edition",
    "propose_topics",
    "reject",
    "request_deprecation",
    "request_merge",
    "request_move",
    "request_owner",
    "request_rename",
    "request_split",
    "unlink",
]
