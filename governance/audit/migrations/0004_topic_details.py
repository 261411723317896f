import simple_history.models
from django.db import migrations, models

from governance.audit.records import record_history


class Migration(migrations.Migration):
    dependencies = [
        ("host", "0003_topic_details"),
        ("audit", "0003_ledger"),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalTopicDetail",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("code", models.TextField(null=True, verbose_name="code")),
                ("uri", models.TextField(null=True, verbose_name="source URI")),
                ("terms", models.JSONField(default=list, null=True, verbose_name="synonyms, further names and notes")),
                ("languages", models.JSONField(default=dict, null=True, verbose_name="languages")),
                ("linked_parent", models.TextField(null=True, verbose_name="parent kept as a link")),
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
                "verbose_name": "historical topic's details",
                "verbose_name_plural": "historical topics' details",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["code", "history_id"], name="audit_histo_code_7cd7c6_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="audit_histo_history_39dbda_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        record_history("host_topicdetail", "audit_historicaltopicdetail"),
    ]
