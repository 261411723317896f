"""The errors that services raise. Each one's text is a sentence for the user."""

from django.core.exceptions import PermissionDenied


class Refusal(Exception):
    """A request that the rules do not allow. Nothing was changed."""

    def __init__(self, message: object, *, field: str | None = None) -> None:
        super().__init__(str(message))
        self.field = field


class NotAllowed(Refusal, PermissionDenied):
    """The actor lacks the role or the seat."""


class Stale(Refusal):
    """What the actor saw has changed since."""


class DatabaseRefusal(Refusal):
    """A constraint, trigger or privilege in the database said no."""


class Busy(DatabaseRefusal):
    """Other work held a lock for longer than this could wait. The same request may succeed later."""


class Unavailable(Refusal):
    """This host lacks a table or column that the feature needs."""
