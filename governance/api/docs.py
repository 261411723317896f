"""Shows the OpenAPI document as a plain page. Swagger UI and Redoc need script, and styles that the policy forbids."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase

from governance.api import limits

Schema = dict[str, Any]

BOUNDS = {"minimum": "≥", "maximum": "≤", "maxLength": "≤", "maxItems": "≤"}


class Reference(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        document = api.get_openapi_schema()
        schemas = document["components"]["schemas"]
        operations = [
            _operation(method, path, operation, schemas)
            for path, methods in document["paths"].items()
            for method, operation in methods.items()
        ]
        context = {"title": _("The agents' API"), "operations": operations, "error": _fields(schemas["Error"], schemas)}
        # Public, so it has none of the console's sidebar, even for a browser with a session.
        return render(
            request, "api/docs.html", context | {"limits": limits, "body_bytes": settings.DATA_UPLOAD_MAX_MEMORY_SIZE}
        )


def _operation(method: str, path: str, operation: Schema, schemas: Schema) -> dict[str, Any]:
    def body(holder: Schema | None) -> list[dict[str, Any]]:
        return _fields(holder["content"]["application/json"]["schema"], schemas) if holder else []

    parameters = [
        _row(given["name"], given["schema"] | {"description": given.get("description", "")}, given["required"])
        for given in operation["parameters"]
    ]
    return operation | {
        "method": method.upper(),
        "path": path,
        "scope": "".join(operation["security"][0]["Bearer"]),
        "tables": [
            (_("Parameters"), parameters, True),
            (_("Body"), body(operation.get("requestBody")), True),
            (_("Reply"), body(operation["responses"][200]), False),
        ],
    }


def _fields(schema: Schema, schemas: Schema, prefix: str = "") -> list[dict[str, Any]]:
    """An object's fields, with those of the objects inside it."""
    schema = schema.get("anyOf", [schema])[0]
    if "items" in schema:
        return _fields(schema["items"], schemas, prefix.removesuffix(".") + "[].")
    schema = schemas[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema
    rows = []
    for name, field in schema.get("properties", {}).items():
        rows += [_row(prefix + name, field, name in schema.get("required", ()))]
        rows += _fields(field, schemas, f"{prefix}{name}.")
    return rows


def _row(name: str, schema: Schema, required: bool) -> dict[str, Any]:
    kinds = " | ".join(_kind(option) for option in schema.get("anyOf", [schema]))
    return {"name": name, "kind": kinds, "required": required, "description": schema.get("description", "")}


def _kind(schema: Schema) -> str:
    if "enum" in schema:
        return " | ".join(schema["enum"])
    kind = "object" if "$ref" in schema else schema.get("format") or schema.get("type", "JSON")
    return " ".join([kind, *(f"{sign} {schema[key]}" for key, sign in BOUNDS.items() if key in schema)])
