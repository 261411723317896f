import simple_history.models
from django.db import migrations, models

from governance.audit.records import record_history


class Migration(migrations.Migration):
    dependencies = [
        ("council", "0004_titles"),
    ]

    operations = [
        migrations.CreateModel(
            name="AcceptedRisk",
            fields=[
                ("action_code", models.TextField(primary_key=True, serialize=False, verbose_name="action")),
                (
                    "risk_level",
                    models.TextField(
                        choices=[("low", "Low"), ("medium", "Medium"), ("high", "High")], verbose_name="risk level"
                    ),
                ),
            ],
            options={
                "verbose_name": "accepted risk level",
                "verbose_name_plural": "accepted risk levels",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="RemovalPolicy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "labels_a_day",
                    models.PositiveIntegerField(
                        help_text="For each reviewer. It counts only labels that the console did not write. 0 allows none.",
                        verbose_name="labels in 24 hours",
                    ),
                ),
            ],
            options={
                "verbose_name": "removal policy",
                "verbose_name_plural": "removal policies",
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="historicalmotion",
            name="passed_alone",
            field=models.BooleanField(
                default=False, null=True, verbose_name="passed by its proposer, as a council of one"
            ),
        ),
        migrations.AddField(
            model_name="motion",
            name="passed_alone",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="passed by its proposer, as a council of one"
            ),
        ),
        migrations.AlterField(
            model_name="historicalmotion",
            name="outcome",
            field=models.TextField(
                choices=[
                    ("open", "Open"),
                    ("applied", "Applied"),
                    ("rejected", "Rejected"),
                    ("withdrawn", "Withdrawn"),
                    ("expired", "Expired"),
                    ("failed", "Could not pass"),
                    ("closed", "Closed elsewhere"),
                ],
                default="open",
                null=True,
                verbose_name="outcome",
            ),
        ),
        migrations.AlterField(
            model_name="motion",
            name="outcome",
            field=models.TextField(
                choices=[
                    ("open", "Open"),
                    ("applied", "Applied"),
                    ("rejected", "Rejected"),
                    ("withdrawn", "Withdrawn"),
                    ("expired", "Expired"),
                    ("failed", "Could not pass"),
                    ("closed", "Closed elsewhere"),
                ],
                default="open",
                verbose_name="outcome",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalAcceptedRisk",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("action_code", models.TextField(null=True, verbose_name="action")),
                (
                    "risk_level",
                    models.TextField(
                        choices=[("low", "Low"), ("medium", "Medium"), ("high", "High")],
                        null=True,
                        verbose_name="risk level",
                    ),
                ),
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
                "verbose_name": "historical accepted risk level",
                "verbose_name_plural": "historical accepted risk levels",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["action_code", "history_id"], name="council_his_action__3d9cac_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="council_his_history_5381c5_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRemovalPolicy",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, null=True, verbose_name="ID")),
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                (
                    "labels_a_day",
                    models.PositiveIntegerField(
                        help_text="For each reviewer. It counts only labels that the console did not write. 0 allows none.",
                        null=True,
                        verbose_name="labels in 24 hours",
                    ),
                ),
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
                "verbose_name": "historical removal policy",
                "verbose_name_plural": "historical removal policies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="council_his_id_4b8752_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="council_his_history_25dbcd_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        record_history("council_acceptedrisk", "council_historicalacceptedrisk"),
        record_history("council_removalpolicy", "council_historicalremovalpolicy"),
    ]
