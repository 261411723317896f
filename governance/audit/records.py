"""django-simple-history's tables, filled by triggers and set-based SQL in place of signals."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.apps import apps
from django.db import migrations, models
from django.db.models import signals
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords


class Attribution(models.Model):
    """Kept as text, so that it outlives the account and the request."""

    history_event_id = models.BigIntegerField(_("audit entry"))
    history_actor = models.TextField(_("actor"))
    history_channel = models.TextField(_("channel"))
    history_request = models.TextField(_("request"), null=True)

    class Meta:
        abstract = True


class HostAttribution(Attribution):
    """Other programs write host tables unrecorded, so an update keeps the values that it replaced, by column."""

    history_before = models.JSONField(null=True)

    class Meta:
        abstract = True


class History(HistoricalRecords):
    """Declares a model's history table. `lookups` are the fields, besides the key, that it is searched by."""

    def __init__(
        self, *, lookups: Sequence[str] = (), attribution: type[Attribution] = Attribution, **options: Any
    ) -> None:
        self.lookups = lookups
        super().__init__(
            bases=(attribution,),
            history_id_field=models.BigAutoField(),
            history_change_reason_field=models.TextField(null=True),
            history_user_id_field=models.IntegerField(null=True),
            **options,
        )

    def finalize(self, sender: type[models.Model], **kwargs: Any) -> None:
        # Django calls this for every model class, and migrations build a thousand of them.
        if sender is not self.cls:
            return
        super().finalize(sender, **kwargs)
        signals.post_save.disconnect(self.post_save, sender=sender)
        signals.post_delete.disconnect(self.post_delete, sender=sender)
        signals.pre_delete.disconnect(self.pre_delete, sender=sender)

    def copy_fields(self, model: type[models.Model]) -> dict[str, Any]:
        fields = super().copy_fields(model)
        for field in fields.values():
            field.db_index = False
            field.db_default = models.NOT_PROVIDED
            field.null = True  # A host may hold NULL where the model does not expect one.
        return fields

    def get_meta_options(self, model: type[models.Model]) -> dict[str, Any]:
        keyed = [[name, "history_id"] for name in (model._meta.pk.name, *self.lookups)]
        indexes = [models.Index(fields=fields) for fields in (*keyed, ["history_event_id", "history_id"])]
        return {**super().get_meta_options(model), "indexes": indexes, "default_permissions": ()}


@cache
def histories() -> dict[str, Any]:
    """Every history model, by its table's name."""
    found = (model for model in apps.get_models() if issubclass(model, Attribution))
    return dict(sorted((model._meta.db_table, model) for model in found))


def history_of(label: str) -> Any:
    """The history model of a model such as "review.assignment", or None."""
    return next((model for model in histories().values() if model.instance_type._meta.label_lower == label), None)


def record_history(table: str, history_table: str) -> migrations.RunSQL:
    """A migration step: triggers copy every write to `table` into its history, which becomes append-only."""
    return migrations.RunSQL([("CALL governance.attach_history(%s, %s)", [table, history_table])])


def append_only(table: str) -> migrations.RunSQL:
    """A migration step: the table refuses UPDATE, DELETE and TRUNCATE."""
    return migrations.RunSQL([("CALL governance.make_append_only(%s)", [table])])
