from typing import Any

import psycopg
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Connects afresh: the pool would wait out its whole timeout before it reported an outage."""
    params: dict[str, Any] = connection.get_connection_params() | {"connect_timeout": 2}
    try:
        with psycopg.connect(**params) as probe:
            probe.execute("SELECT FROM governance.axis_assignment LIMIT 0")
    except psycopg.Error:
        return JsonResponse({"status": "unavailable"}, status=503, headers={"Retry-After": "2"})
    return JsonResponse({"status": "ok"})
