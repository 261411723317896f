"""Prometheus metrics, behind a token. Under `serve`, they cover every worker process of the instance."""

import os
from collections.abc import Iterator

from django.conf import settings
from django.db import Error
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Counter, Histogram, generate_latest, multiprocess
from prometheus_client.core import GaugeMetricFamily, Metric

from governance.council.selectors.queue import open_motions
from governance.jobs.selectors import jobs
from governance.review.selectors import tally

METHODS = {"GET", "HEAD", "POST", "PUT", "DELETE"}

_local = CollectorRegistry()
REQUESTS = Counter("axis_console_requests", "Requests answered.", ["route", "method", "status"], registry=_local)
SECONDS = Histogram("axis_console_request_seconds", "Time to answer a request.", ["route"], registry=_local)


def count_request(route: str, method: str, status: int, seconds: float) -> None:
    REQUESTS.labels(route, method if method in METHODS else "other", status).inc()
    SECONDS.labels(route).observe(seconds)


class DatabaseCollector:
    def collect(self) -> Iterator[Metric]:
        try:
            counts, open_requests, job_counts = tally.by_axis(), open_motions().count(), jobs.counts()
        except Error:
            yield GaugeMetricFamily("axis_console_database_up", "Whether the database answers.", 0)
            return
        yield GaugeMetricFamily("axis_console_database_up", "Whether the database answers.", 1)
        yield GaugeMetricFamily("axis_console_open_requests", "Council requests awaiting votes.", open_requests)
        assignments = GaugeMetricFamily("axis_console_assignments", "Active assignments.", labels=["axis", "zone"])
        for axis, zones in counts.items():
            for zone, count in zones.items():
                assignments.add_metric([axis, zone], count)
        yield assignments
        by_state = GaugeMetricFamily(
            "axis_console_jobs", "Unfinished jobs, and the last day's others.", labels=["state"]
        )
        for state, count in job_counts.items():
            by_state.add_metric([state], count)
        yield by_state


@require_safe
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.CONSOLE_METRICS_TOKEN:
        raise Http404
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.CONSOLE_METRICS_TOKEN}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    registry = CollectorRegistry()
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        multiprocess.MultiProcessCollector(registry)
    else:
        registry.register(_local)
    registry.register(DatabaseCollector())
    return HttpResponse(generate_latest(registry), content_type=CONTENT_TYPE_LATEST)
