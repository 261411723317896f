"""What a package defines to have work done as a job, and the list of those kinds."""

from datetime import datetime
from typing import Any, ClassVar

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.core.roles import Capability
from governance.jobs.work import Work

Json = dict[str, Any]


class Kind:
    """Subclass it, and pass the class to `register` in the app's `ready()`.

    `run` is one transaction, which also marks the job done, so its writes are kept once or not at all. It starts
    again from the top after a long wait for a lock, or a dead worker. Set `atomic` to False for work that needs
    transactions of its own, such as a snapshot, and that does no harm if repeated.
    """

    name: ClassVar[str]
    needs: ClassVar[Capability] = Capability.READ
    atomic: ClassVar[bool] = True
    daily: ClassVar[bool] = False
    daily_args: ClassVar[Json] = {}
    # If set, asking for work that is already waiting or running gives that job, whoever started it.
    shared: ClassVar[bool] = False
    # Included in a finished job's page, with `job` and `report`.
    template: ClassVar[str] = ""

    def title(self, args: Json) -> str:
        raise NotImplementedError

    def run(self, work: Work) -> None:
        """Raises a `Refusal` to fail with its sentence."""
        raise NotImplementedError

    def is_large(self, args: Json) -> bool:
        """Whether the work is known to be too long for a request, so that it is queued without a try."""
        return False

    def summary(self, report: Json) -> str:
        """What a job that is done achieved, in a sentence."""
        return _("It is done.")

    def is_warning(self, report: Json) -> bool:
        """Whether the summary is bad news."""
        return False

    def next_step(self, args: Json, report: Json) -> tuple[str, str] | None:
        """The label and address of the page to go on to. `report` is empty until the job ends."""
        return None

    def is_due(self, since: datetime) -> bool:
        """A daily kind may decline today's turn, which came at `since`."""
        return True


class Unknown(Kind):
    """A job outlives a kind that a later release drops."""

    def __init__(self, name: str) -> None:
        self.stored_name = name

    def title(self, args: Json) -> str:
        return self.stored_name

    def run(self, work: Work) -> None:
        raise Refusal(_("This worker's version of the console has no such kind of job."))


KINDS: dict[str, Kind] = {}


def register(kind: type[Kind]) -> None:
    KINDS[kind.name] = kind()


def named(name: str) -> Kind:
    return KINDS.get(name) or Unknown(name)
