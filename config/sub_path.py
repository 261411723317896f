"""Serves the console under a path such as /console, which SCRIPT_NAME gives."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.urls import get_script_prefix

Application = Callable[[dict[str, Any], Any], Any]


class StaticStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        return get_script_prefix().rstrip("/") + super().url(name)


def mounted(application: Application) -> Application:
    """Takes a path with or without the sub-path, since some proxies strip it and a health check may not know it."""
    prefix = settings.FORCE_SCRIPT_NAME or ""

    def serve(request: dict[str, Any], start_response: Any) -> Any:
        path = request.get("PATH_INFO", "")
        if not request.get("SCRIPT_NAME") and f"{path}/".startswith(f"{prefix}/"):
            request["PATH_INFO"] = path[len(prefix) :]
        return application(request, start_response)

    return serve if prefix else application
