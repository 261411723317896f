import django.contrib.postgres.functions
import simple_history.models
from django.db import migrations, models

from governance.audit.records import record_history


class Migration(migrations.Migration):
    dependencies = [
        ("review", "0005_notes_and_orders"),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalSupport",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, null=True, verbose_name="ID")),
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("axis_code", models.TextField(null=True, verbose_name="axis")),
                ("entity_code", models.TextField(null=True, verbose_name="entity")),
                ("node_ref", models.TextField(null=True, verbose_name="topic")),
                ("created_by", models.TextField(null=True, verbose_name="proposer")),
                ("submitted_by_id", models.IntegerField(null=True, verbose_name="submitted by user")),
                (
                    "match_score",
                    models.DecimalField(decimal_places=4, max_digits=5, null=True, verbose_name="match score"),
                ),
                (
                    "confidence",
                    models.DecimalField(decimal_places=4, max_digits=5, null=True, verbose_name="confidence"),
                ),
                ("evidence", models.JSONField(null=True, verbose_name="evidence")),
                ("provenance", models.JSONField(null=True, verbose_name="provenance")),
                ("created_at", models.DateTimeField(null=True, verbose_name="proposed")),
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
                "verbose_name": "historical supporting proposal",
                "verbose_name_plural": "historical supporting proposals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="review_hist_id_ddf0aa_idx"),
                    models.Index(fields=["entity_code", "history_id"], name="review_hist_entity__ddba6e_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="review_hist_history_beea69_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Support",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("axis_code", models.TextField(verbose_name="axis")),
                ("entity_code", models.TextField(verbose_name="entity")),
                ("node_ref", models.TextField(verbose_name="topic")),
                ("created_by", models.TextField(verbose_name="proposer")),
                ("submitted_by_id", models.IntegerField(null=True, verbose_name="submitted by user")),
                (
                    "match_score",
                    models.DecimalField(decimal_places=4, max_digits=5, null=True, verbose_name="match score"),
                ),
                (
                    "confidence",
                    models.DecimalField(decimal_places=4, max_digits=5, null=True, verbose_name="confidence"),
                ),
                ("evidence", models.JSONField(null=True, verbose_name="evidence")),
                ("provenance", models.JSONField(null=True, verbose_name="provenance")),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.contrib.postgres.functions.TransactionNow(), verbose_name="proposed"
                    ),
                ),
            ],
            options={
                "verbose_name": "supporting proposal",
                "verbose_name_plural": "supporting proposals",
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("entity_code", "node_ref", "created_by", "axis_code"), name="support_once"
                    )
                ],
            },
        ),
        record_history("review_support", "review_historicalsupport"),
    ]
