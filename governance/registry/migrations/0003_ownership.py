import simple_history.models
from django.db import migrations, models

from governance.audit.records import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("registry", "0002_axis_registry"),
    ]

    operations = [
        migrations.CreateModel(
            name="Ownership",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                ("object_type", models.TextField(verbose_name="type")),
                ("object_ref", models.TextField(verbose_name="code")),
                ("scope", models.TextField(verbose_name="responsibility scope")),
                ("owner_kind", models.TextField(verbose_name="kind")),
                ("owner_gov_code", models.TextField(verbose_name="owner")),
                ("lifecycle_status", models.TextField(verbose_name="lifecycle")),
                ("approval_ref", models.TextField(null=True, verbose_name="approval")),
            ],
            options={
                "verbose_name": "ownership",
                "verbose_name_plural": "ownerships",
                "db_table": '"public"."governance_object_ownership"',
                "abstract": False,
                "managed": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalOwnership",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("history_before", models.JSONField(null=True)),
                ("id", models.BigIntegerField(blank=True, null=True)),
                ("object_type", models.TextField(null=True, verbose_name="type")),
                ("object_ref", models.TextField(null=True, verbose_name="code")),
                ("scope", models.TextField(null=True, verbose_name="responsibility scope")),
                ("owner_kind", models.TextField(null=True, verbose_name="kind")),
                ("owner_gov_code", models.TextField(null=True, verbose_name="owner")),
                ("lifecycle_status", models.TextField(null=True, verbose_name="lifecycle")),
                ("approval_ref", models.TextField(null=True, verbose_name="approval")),
                ("history_change_reason", models.TextField(null=True)),
                ("history_user_id", models.IntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical ownership",
                "verbose_name_plural": "historical ownerships",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="registry_hi_id_7e0308_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="registry_hi_history_244448_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        append_only("registry_historicalownership"),
    ]
