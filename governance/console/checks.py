"""Django system checks for what the database backend takes for granted."""

from typing import Any

from django.apps import apps
from django.core import checks


def table_names(**_options: Any) -> list[checks.CheckMessage]:
    """The backend puts the schema before each name that is a table of ours, and cannot tell when it means a column."""
    models = apps.get_models(include_auto_created=True)
    columns = {field.column for model in models for field in model._meta.concrete_fields}
    return [
        checks.Error("A column has the same name as this table.", hint="Set db_table.", obj=model, id="console.E001")
        for model in models
        if model._meta.managed and model._meta.db_table in columns
    ]
