import simple_history.models
from django.db import migrations, models

from governance.audit.records import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("identity", "0002_history"),
    ]

    operations = [
        migrations.CreateModel(
            name="EnteredCollection",
            fields=[
                ("id", models.AutoField(primary_key=True, serialize=False)),
                ("code", models.TextField(null=True, verbose_name="code")),
                ("collection_name", models.TextField(verbose_name="collection")),
                ("governance_role", models.TextField(null=True, verbose_name="governance role")),
            ],
            options={
                "verbose_name": "collection",
                "verbose_name_plural": "collections",
                "db_table": '"public"."collection_registry"',
                "abstract": False,
                "managed": False,
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="collectioncount",
            name="empty_addresses",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="collectioncount",
            name="unknown_owners",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="enrichmentrun",
            name="addresses_filled",
            field=models.BooleanField(default=True),
        ),
        migrations.CreateModel(
            name="HistoricalEnteredCollection",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("history_before", models.JSONField(null=True)),
                ("id", models.IntegerField(blank=True, null=True)),
                ("code", models.TextField(null=True, verbose_name="code")),
                ("collection_name", models.TextField(null=True, verbose_name="collection")),
                ("governance_role", models.TextField(null=True, verbose_name="governance role")),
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
                "verbose_name": "historical collection",
                "verbose_name_plural": "historical collections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="identity_hi_id_17662a_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="identity_hi_history_d8872e_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        append_only("identity_historicalenteredcollection"),
        migrations.RunSQL("ALTER TABLE governance.enrichment_worklist ADD COLUMN owner_origin text"),
    ]
