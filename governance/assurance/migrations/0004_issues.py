import simple_history.models
from django.db import migrations, models

from governance.audit.records import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("assurance", "0003_entity_verdicts"),
    ]

    operations = [
        migrations.CreateModel(
            name="Issue",
            fields=[
                ("id", models.AutoField(primary_key=True, serialize=False)),
                ("code", models.TextField(null=True, verbose_name="code")),
                ("title", models.TextField(verbose_name="title")),
                ("description", models.TextField(null=True, verbose_name="description")),
                ("status", models.TextField(verbose_name="status")),
                ("issue_type", models.TextField(null=True, verbose_name="type")),
                ("entity_code", models.TextField(null=True, verbose_name="entity")),
                ("source", models.TextField(null=True, verbose_name="source")),
            ],
            options={
                "verbose_name": "issue",
                "verbose_name_plural": "issues",
                "db_table": '"public"."system_issues"',
                "abstract": False,
                "managed": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalIssue",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("history_before", models.JSONField(null=True)),
                ("id", models.IntegerField(blank=True, null=True)),
                ("code", models.TextField(null=True, verbose_name="code")),
                ("title", models.TextField(null=True, verbose_name="title")),
                ("description", models.TextField(null=True, verbose_name="description")),
                ("status", models.TextField(null=True, verbose_name="status")),
                ("issue_type", models.TextField(null=True, verbose_name="type")),
                ("entity_code", models.TextField(null=True, verbose_name="entity")),
                ("source", models.TextField(null=True, verbose_name="source")),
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
                "verbose_name": "historical issue",
                "verbose_name_plural": "historical issues",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="assurance_h_id_351e7d_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="assurance_h_history_1c26a3_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        append_only("assurance_historicalissue"),
    ]
