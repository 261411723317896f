"""Writes to host tables, recorded in the same statement."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal, TypeVar

from django.db import connection, models
from django.utils.translation import gettext as _

from governance.audit.recording import current
from governance.audit.records import HostAttribution, history_of
from governance.core import locks, sql
from governance.core.errors import DatabaseRefusal

M = TypeVar("M", bound=models.Model)
Kind = Literal["+", "~", "-"]

_locked: ContextVar[tuple[type[models.Model], ...]] = ContextVar("locked_tables", default=())


@contextmanager
def locked(*written: type[models.Model]) -> Iterator[None]:
    """Locks these models' tables for the block's writes all at once, where each write would lock its own."""
    locks.lock_for_writing(*(model._meta.db_table for model in written))
    token = _locked.set(written)
    try:
        yield
    finally:
        _locked.reset(token)


def write(model: type[models.Model], kind: Kind, statement: str, params: Mapping[str, Any]) -> int:
    """Runs a statement that ends in `RETURNING *` on the model's table. Returns how many rows it wrote."""
    _lock(model)
    return sql.execute(*_with_history(model, kind, statement, params))


def insert(model: type[M], **values: Any) -> M:
    """Inserts one row, naming only these columns so that the host's defaults hold. Returns it as stored."""
    names, params = _columns(model, values)
    slots = ", ".join(f"%({name})s" for name in params)
    statement = sql.compose(
        "INSERT INTO {table} ({columns}) VALUES ({slots})",
        table=model._meta.db_table,
        columns=", ".join(names),
        slots=slots,
    )
    return _write_one(model, "+", statement, params)


def update(row: M, **values: Any) -> M:
    """Changes these columns of one row. Returns it as stored."""
    model = type(row)
    names, params = _columns(model, values)
    changes = ", ".join(f"{name} = %({slot})s" for name, slot in zip(names, params, strict=True))
    statement = sql.compose(
        "UPDATE {table} SET {changes} WHERE {key} = %(row_key)s",
        table=model._meta.db_table,
        changes=changes,
        key=sql.identifier(str(model._meta.pk.column)),
    )
    return _write_one(model, "~", statement, params | {"row_key": row.pk})


def _lock(model: type[models.Model]) -> None:
    if model not in _locked.get():
        locks.lock_for_writing(model._meta.db_table)


def _columns(model: type[models.Model], values: Mapping[str, Any]) -> tuple[list[str], dict[str, Any]]:
    fields: list[Any] = [model._meta.get_field(name) for name in values]
    stored = [field.get_db_prep_save(value, connection) for field, value in zip(fields, values.values(), strict=True)]
    return [sql.identifier(field.column) for field in fields], dict(zip(values, stored, strict=True))


def _write_one(model: type[M], kind: Kind, statement: str, params: Mapping[str, Any]) -> M:
    _lock(model)
    recorded, all_params = _with_history(model, kind, f"{statement} RETURNING *", params)
    for row in model._base_manager.raw(f"{recorded} RETURNING *", all_params):
        return row
    raise DatabaseRefusal(
        _("The database skipped the write to %(table)s. Nothing was changed.")
        % {"table": model._meta.db_table.replace('"', "")}
    )


def _with_history(
    model: type[models.Model], kind: Kind, statement: str, params: Mapping[str, Any]
) -> tuple[str, dict[str, Any]]:
    entry = current()
    history = history_of(model._meta.label_lower)
    tracked = [field.column for field in history.tracked_fields]
    before_column = before = ""
    if kind == "~" and issubclass(history, HostAttribution):
        before_column = ", history_before"
        before = ",\n" + sql.load("audit/replaced_values", table=model._meta.db_table, key=str(model._meta.pk.column))
    text = sql.load(
        "audit/record_host_write",
        statement=statement,
        before_column=before_column,
        before=before,
        history=sql.identifier("governance", history._meta.db_table),
        columns=", ".join(map(sql.identifier, tracked)),
    )
    return text, {**params, "history_type": kind, "history_columns": tracked} | {
        f"event_{name}": value for name, value in vars(entry).items() if name != "details"
    }
