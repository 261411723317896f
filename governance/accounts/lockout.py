"""Lockout after failed sign-ins, by django-axes."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.models import AccessAttempt
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from governance.ui import pages


class LockoutBackend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """A call from Python has no request, and so no address to lock out."""
        if request is not None:
            super().authenticate(request, **credentials)


def locked_out(request: HttpRequest, *_ignored: Any) -> HttpResponse:
    wait = settings.AXES_COOLOFF_TIME.total_seconds()
    text = _("Too many sign-ins failed. Try again in %(minutes)d minutes, or ask an admin to unlock the account.")
    response = pages.notice(request, _("Locked"), text % {"minutes": wait // 60}, status=429)
    response["Retry-After"] = str(int(wait))
    return response


def is_locked(username: str) -> bool:
    recent = AccessAttempt.objects.filter(
        username=username, attempt_time__gt=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    return bool(recent.filter(failures_since_start__gte=settings.AXES_FAILURE_LIMIT).exists())
