from abc import abstractmethod
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext_noop

from governance.core import locks
from governance.core.errors import Refusal
from governance.core.locks import Lock
from governance.council.actions import Action
from governance.council.kinds import Change, Payload
from governance.council.models import Motion, QuorumPolicy
from governance.council.selectors import constitution
from governance.host.models import Request

AMEND = Action("amend_council", "high", gettext_noop("Change the council's quorum policies or seats"))


class Amendment(Change):
    action = AMEND
    may_lower_quorum = True

    def lock(self, payload: Payload) -> None:
        locks.lock(Lock.PEOPLE)

    def quorum(self, policy: QuorumPolicy, recused: str) -> QuorumPolicy:
        return constitution.within_reach(policy, recused)

    def apply(self, payload: Payload, request: Request) -> None:
        self.write(payload, sponsor_id=Motion.objects.get(request=request).proposer_id)

    @abstractmethod
    def write(self, payload: Payload, sponsor_id: int | None) -> None:
        """Makes the change, with or without a request."""


def validate(row: Model, exclude: list[str] | None = None) -> None:
    try:
        row.clean_fields()
        row.validate_constraints(exclude)
    except ValidationError as error:
        field, errors = next(iter(error.message_dict.items()))
        raise Refusal(" ".join(errors), field=field) from error


def label_of(model: Any, name: str) -> str:
    return str(capfirst(model._meta.get_field(name).verbose_name))
