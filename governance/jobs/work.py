"""What a job's code is given: its actor and arguments, and the ways to report back."""

import tempfile
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from typing import IO, Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from governance.core.actors import Actor
from governance.core.errors import NotAllowed


class Interrupted(BaseException):
    """The work must stop. Not an `Exception`, so that no handler of errors in the work takes it for one."""


@dataclass(frozen=True)
class Attachment:
    name: str
    content_type: str
    content: IO[bytes]


class Work:
    """`report` holds JSON. It and the attachment are kept when the job is done, and also when it is refused.

    Work that could not do what was asked, but must keep what it wrote instead, says why in `failure`.
    """

    def __init__(self, actor: Actor, args: dict[str, Any]) -> None:
        self.actor = actor
        self.args = args
        self.report: dict[str, Any] = {}
        self.failure = ""
        self.attachment: Attachment | None = None
        self.position: dict[str, Any] = {"done": 0, "total": None, "step": ""}
        self.interrupted = threading.Event()

    @property
    def user(self) -> User:
        """The actor, for work that only a person may do."""
        if not isinstance(self.actor, User):
            raise NotAllowed(_("Every change needs a signed-in actor."))
        return self.actor

    def progress(self, done: int, total: int | None = None, text: object = "") -> None:
        """Call it often: it costs no query, and it is where interrupted work stops."""
        if self.interrupted.is_set():
            raise Interrupted
        self.position = {"done": done, "total": total, "step": str(text)}

    def attach(self, name: str, content_type: str, chunks: Iterable[bytes]) -> None:
        """Makes the job's file. It waits on disk, since the work may be in a read-only transaction."""
        self.drop_attachment()
        self.attachment = Attachment(name, content_type, tempfile.TemporaryFile())  # noqa: SIM115
        for chunk in chunks:
            if self.interrupted.is_set():
                raise Interrupted
            self.attachment.content.write(chunk)

    def drop_attachment(self) -> None:
        if self.attachment:
            self.attachment.content.close()
        self.attachment = None
