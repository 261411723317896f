"""The requests by which the council changes its own policies and seats."""

from governance.council.changes import policy, seat  # noqa: F401
