"""Lists what the console offers to other programs, one item a line, as the lists beside this file do."""

import importlib
import inspect
import re

from django.apps import apps
from django.core.management import get_commands, load_command_class
from django.db import connection
from django.test import Client
from django.urls import get_resolver

SQL = """
SELECT 'column ' || table_schema || '.' || table_name || '.' || column_name FROM information_schema.columns
WHERE table_schema = 'governance' AND (table_name = 'axis_assignment' OR table_name ^@ 'v_')
   OR table_schema = 'public' AND table_name = 'axis_registry'
UNION SELECT 'function governance.' || proname || '(' || oidvectortypes(proargtypes) || ')' FROM pg_proc
WHERE pronamespace = 'governance'::regnamespace AND proname ^@ 'fn_rp_'
"""


def commands():
    for name, app in get_commands().items():
        if app.startswith("governance"):
            yield f"command {name}"
            for action in load_command_class(app, name).create_parser("", name)._actions:
                yield from (f"command {name} {flag}" for flag in action.option_strings)


def routes(patterns, prefix=""):
    for pattern in patterns:
        here = prefix + re.sub(r"\(\?P<[^)]*\)|<[^>]*>", "*", str(pattern.pattern)).strip("^$")
        yield from routes(pattern.url_patterns, here) if hasattr(pattern, "url_patterns") else [f"route /{here}"]


def api():
    document = Client(SERVER_NAME="127.0.0.1").get("/api/v1/openapi.json").json()
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            yield f"api {method} {path}"
            yield from (f"api {method} {path} {item['name']}" for item in operation.get("parameters", []))
    for name, schema in document["components"]["schemas"].items():
        yield from (f"api field {name}.{field}" for field in schema.get("properties", {}))


def database():
    with connection.cursor() as cursor:
        cursor.execute(SQL)
        yield from (row[0] for row in cursor.fetchall())
    for model in apps.get_models():
        if model.__module__.startswith("governance"):
            yield from (f"model {model._meta.label}.{field.name}" for field in model._meta.fields)


def python(modules):
    for name in modules:
        for member, value in vars(importlib.import_module(name)).items():
            home = getattr(value, "__module__", None) or ""
            if member.startswith("_") or not callable(value) or not home.startswith("governance"):
                continue
            yield f"python {name}:{member}"
            if inspect.isfunction(value):
                yield from (f"python {name}:{member} {argument}" for argument in inspect.signature(value).parameters)


def offered(modules):
    return {*commands(), *routes(get_resolver().url_patterns), *api(), *database(), *python(modules)}
