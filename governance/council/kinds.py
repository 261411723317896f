"""What a package provides so that the council can decide one kind of change."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from django.conf import settings
from django.utils import translation
from django.utils.text import Truncator

from governance.core.differences import Difference as Difference
from governance.core.roles import Capability
from governance.council import actions
from governance.council.actions import Action
from governance.council.models import QuorumPolicy
from governance.host.models import Request

LONGEST_NAME = 255
Payload = dict[str, Any]


@dataclass(frozen=True)
class Description:
    """All that a member needs in order to decide, in the reader's language."""

    question: str
    differences: list[Difference] = field(default_factory=list)
    entities_touched: int | None = None  # None is "unknown".
    irreversible: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    target_url: str = ""


class Change(ABC):
    """One kind of request. Its payload is plain JSON, and is exactly what the council votes on."""

    kind: ClassVar[str]
    action: ClassVar[Action]
    target_collection: ClassVar[str]
    filed_by: ClassVar[Capability] = Capability.ADMINISTER
    # On a standalone host, a council of one person may pass their own request of this kind.
    may_pass_alone: ClassVar[bool] = False
    # Applying it can make the first votes on some candidates enough, so they are counted again.
    may_lower_quorum: ClassVar[bool] = False
    # A sentence that names the command for this change, shown to someone who cannot file it themselves.
    operator_route: ClassVar[Any] = ""

    @abstractmethod
    def target(self, payload: Payload) -> str:
        """The code of the thing that changes."""

    def axis_code(self, payload: Payload) -> str | None:
        return payload.get("axis_code")

    def recused(self, payload: Payload) -> str:
        """The `Seat.person` whom the change is about, and who therefore has no vote on it."""
        return ""

    def quorum(self, policy: QuorumPolicy, recused: str) -> QuorumPolicy:
        """The quorum for this kind, given the policy for its action's risk level."""
        return policy

    @abstractmethod
    def title(self, payload: Payload) -> str:
        """One line, in the active language."""

    def titles(self, payload: Payload) -> dict[str, str]:
        """By language, so that neither the proposer's language nor the payload's size matters to a list."""
        found = {}
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                found[language] = Truncator(self.title(payload)).chars(LONGEST_NAME)
        return found

    @abstractmethod
    def lock(self, payload: Payload) -> None:
        """Takes the locks that keep `snapshot` and `check` true until the transaction ends."""

    def lock_to_apply(self, payload: Payload) -> None:  # noqa: B027
        """Takes the further locks that only `apply` needs, so that filing and earlier votes hold nobody up."""

    @abstractmethod
    def snapshot(self, payload: Payload) -> Any:
        """The target as it is now, as JSON. If this differs from what was filed, the request cannot apply."""

    def upgrade_snapshot(self, filed: Any) -> Any:
        """A snapshot that an earlier release took, with what `snapshot` has gained since."""
        return filed

    @abstractmethod
    def check(self, payload: Payload) -> None:
        """Raises `Refusal` if the change cannot be made now. It only reads: pages call it too."""

    @abstractmethod
    def apply(self, payload: Payload, request: Request) -> None:
        """Makes the change, inside the deciding vote's transaction and recording."""

    def dropped(self, request: Request, outcome: str) -> None:  # noqa: B027
        """Tidies up after a request that was rejected, withdrawn or expired, inside that recording."""

    @abstractmethod
    def describe(self, payload: Payload, before: Any) -> Description:
        """`before` is the snapshot taken at filing. This must also work once the request has closed."""


KINDS: dict[str, Change] = {}
C = TypeVar("C", bound=type[Change])


def register(change: C) -> C:
    """Adds a kind of request, and its action. Call it from the app's `ready()`."""
    actions.register(change.action)
    KINDS[change.kind] = change()
    return change
