import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from governance.api.models import State, Token
from governance.ui.filters import ConsoleFilterSet


class TokenFilter(ConsoleFilterSet):
    agent = django_filters.CharFilter("agent_name", lookup_expr="icontains", label=_("Agent"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=State.choices, method="by_state")

    def by_state(self, rows: QuerySet[Token], name: str, value: str) -> QuerySet[Token]:
        if value == State.REVOKED:
            return rows.exclude(revoked_at=None)
        running = Q(expires_at__gt=timezone.now())
        return rows.filter(running if value == State.ACTIVE else ~running, revoked_at=None)
