"""Version 1 of the agents' API."""

from typing import Any

from django.urls import URLPattern, URLResolver, path, re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from django.views.generic import RedirectView
from ninja import NinjaAPI
from ninja.operation import Operation

from governance.api import errors, views
from governance.api.auth import Bearer
from governance.api.docs import Reference
from governance.api.endpoints import (
    addresses,
    assignments,
    axes,
    candidates,
    decisions,
    entities,
    labels,
    requests,
    token,
    topics,
)
from governance.api.inputs import StrictParser
from governance.api.models import Scope
from governance.core.roles import Capability
from governance.ui.pages import page


class Api(NinjaAPI):
    scopes: dict[str, Scope | None] = {}

    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Also notes the scope: this is the only public hook that sees each operation with its authentication."""
        name = operation.view_func.__name__
        self.scopes[name] = operation.auth_callbacks[0].scope  # type: ignore[attr-defined]
        return name

    def get_openapi_schema(self, **options: Any) -> Any:
        """Names each operation's scope, where OpenAPI 3.1 has a place for it."""
        schema = super().get_openapi_schema(**options)
        for methods in schema["paths"].values():
            for operation in methods.values():
                scope = self.scopes[operation["operationId"]]
                operation["security"] = [{"Bearer": [scope.value] if scope else []}]
        return schema


api = Api(
    title="Axis Console API",
    version="1",
    description="Agents propose candidates and topics, and follow what people decide. No token decides an assignment.",
    urls_namespace="api",
    auth=Bearer(),
    parser=StrictParser(),
    docs=Reference(),
    docs_decorator=require_safe,
)
errors.install(api)
for module in (token, entities, candidates, assignments, topics, axes, labels, addresses, decisions, requests):
    api.add_router("", module.router)

api_patterns: list[URLPattern | URLResolver] = [
    path("", RedirectView.as_view(pattern_name="api:openapi-view")),
    path("", api.urls),
    re_path("", csrf_exempt(errors.no_such_endpoint)),
]

urlpatterns = [
    page("tokens/new/", views.add, "api_token_add", get=Capability.ADMINISTER, post=Capability.ADMINISTER),
    page("tokens/<int:id>/revoke/", views.revoke, "api_token_revoke", get=None, post=Capability.ADMINISTER),
]
