from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, transaction
from django.utils import timezone

from benchmarks.data import PASSWORD
from benchmarks.plain.models import Assignment, Label


def set_up() -> None:
    call_command("migrate", verbosity=0)
    with connection.schema_editor() as editor:
        for model in (Assignment, Label):
            editor.create_model(model.history.model)
    User.objects.create_superuser("reviewer", password=PASSWORD)


@transaction.atomic
def approve(ids: list[str]) -> None:
    """One transaction and one locking read, then a save and a label per row. It checks nothing."""
    for row in Assignment.objects.select_for_update().filter(pk__in=ids):
        row.zone, row.review_decision_ref = "approved", "APR-0001"
        row.save(update_fields=["zone", "review_decision_ref"])
        promoted = {"assigned_by": "axis_promote", "assigned_at": timezone.now()}
        Label.objects.get_or_create(entity_code=row.entity_code, label_code=row.node_id, defaults=promoted)
