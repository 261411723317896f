"""The answer for a load balancer."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psycopg
from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import resolve
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from governance.core.backend.session import Connection
from governance.core.patience import patient

SILENT_SECONDS = 5
# It reads only the catalog, so that no lock on a table can hold it up.
IS_SET_UP = "SELECT has_table_privilege(to_regclass('governance.axis_assignment'), 'SELECT')"


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Answers ahead of the checks on host name and HTTPS: a load balancer asks by IP address, over plain HTTP."""

    def answer(request: HttpRequest) -> HttpResponse:
        if request.path_info != "/healthz":
            return get_response(request)
        request.resolver_match = resolve(request.path_info)
        return healthz(request)

    return answer


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Connects afresh, since the pool may be busy, and in a thread, since libpq cannot give up within a second."""
    healthy = threading.Event()
    params = connection.get_connection_params() | {"autocommit": True}
    probe = threading.Thread(target=_probe, args=(params, healthy), daemon=True)
    probe.start()
    probe.join(settings.CONSOLE_HEALTH_SECONDS)
    if healthy.is_set():
        return JsonResponse({"status": "ok"})
    return JsonResponse({"status": "unavailable"}, status=503, headers={"Retry-After": "2"})


def _probe(params: dict[str, Any], healthy: threading.Event) -> None:
    with suppress(psycopg.Error), patient(0, silence=SILENT_SECONDS), Connection.connect(**params) as probe:
        if probe.execute(IS_SET_UP).fetchone() == (True,):
            healthy.set()
