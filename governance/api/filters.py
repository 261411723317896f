import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.api.models import State, Token
from governance.review.filters import AssignmentFilter
from governance.review.models import Assignment
from governance.ui.filters import ConsoleFilterSet
from governance.ui.text_filter import TextFilter


class TokenFilter(ConsoleFilterSet):
    agent = TextFilter("agent_name", label=_("Agent"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=State.choices, method="by_state")

    def by_state(self, rows: QuerySet[Token], name: str, value: str) -> QuerySet[Token]:
        if value == State.REVOKED:
            return rows.exclude(revoked_at=None)
        running = Q(expires_at__gt=timezone.now())
        return rows.filter(running if value == State.ACTIVE else ~running, revoked_at=None)


STATES = {
    "candidate": Q(status="active", zone="candidate"),
    "quarantine": Q(status="active", zone="quarantine"),
    "approved": Q(status="active", zone="approved"),
    "rejected": Q(status="retracted") & ~Q(zone="approved"),
    "retracted": Q(status="retracted", zone="approved"),
    "superseded": Q(status="superseded"),
}


class StateFilter(AssignmentFilter):
    """The assignment list's filters, with two that suit a program."""

    entity = django_filters.CharFilter("entity_code", label=_("Entity code"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=[(name, name) for name in STATES], method="by_state")

    def by_state(self, rows: QuerySet[Assignment], name: str, value: str) -> QuerySet[Assignment]:
        return rows.filter(STATES[value])
