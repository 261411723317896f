from typing import Any

from django.db import models


class HostModel(models.Model):
    id: Any = models.AutoField(primary_key=True)

    class Meta:
        abstract = True
        managed = False
        default_permissions = ()


def public(table: str) -> str:
    return f'"public"."{table}"'


class TextJSONField(models.JSONField):
    """A `json` column, which psycopg decodes itself, unlike `jsonb` under Django."""

    def db_type(self, connection: Any) -> str:
        return "json"

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        return value
