import django.db.models.deletion
import django.db.models.functions.datetime
import simple_history.models
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("council", "0002_history"),
    ]

    operations = [
        migrations.CreateModel(
            name="Backing",
            fields=[
                ("code", models.TextField(primary_key=True, serialize=False)),
                ("tags", models.BigIntegerField()),
                ("entities", models.BigIntegerField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalProposedTopic",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("code", models.TextField(null=True, verbose_name="code")),
                ("axis_code", models.TextField(null=True, verbose_name="axis")),
                ("name", models.TextField(null=True, verbose_name="name")),
                ("name_en", models.TextField(null=True, verbose_name="English name")),
                ("parent_code", models.TextField(null=True, verbose_name="parent")),
                ("description", models.TextField(null=True, verbose_name="description")),
                (
                    "state",
                    models.TextField(
                        choices=[
                            ("candidate", "Candidate"),
                            ("provisional", "Provisional"),
                            ("active", "Official"),
                            ("deprecated", "Deprecated"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="candidate",
                        null=True,
                        verbose_name="state",
                    ),
                ),
                ("deferred", models.BooleanField(default=False, null=True, verbose_name="deferred")),
                ("proposer", models.TextField(null=True, verbose_name="proposer")),
                ("proposer_id", models.IntegerField(null=True)),
                ("by_human", models.BooleanField(null=True, verbose_name="asked for by a person")),
                ("fingerprint", models.TextField(null=True)),
                ("proposed_at", models.DateTimeField(null=True, verbose_name="proposed")),
                ("history_change_reason", models.TextField(null=True)),
                ("history_user_id", models.IntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "motion",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="council.motion",
                        verbose_name="request",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical proposed topic",
                "verbose_name_plural": "historical proposed topics",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["code", "history_id"], name="topics_hist_code_9d2f41_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="topics_hist_history_ce10dc_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ProposedTopic",
            fields=[
                ("code", models.TextField(primary_key=True, serialize=False, verbose_name="code")),
                ("axis_code", models.TextField(verbose_name="axis")),
                ("name", models.TextField(verbose_name="name")),
                ("name_en", models.TextField(null=True, verbose_name="English name")),
                ("parent_code", models.TextField(null=True, verbose_name="parent")),
                ("description", models.TextField(null=True, verbose_name="description")),
                (
                    "state",
                    models.TextField(
                        choices=[
                            ("candidate", "Candidate"),
                            ("provisional", "Provisional"),
                            ("active", "Official"),
                            ("deprecated", "Deprecated"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="candidate",
                        verbose_name="state",
                    ),
                ),
                ("deferred", models.BooleanField(default=False, verbose_name="deferred")),
                ("proposer", models.TextField(verbose_name="proposer")),
                ("proposer_id", models.IntegerField(null=True)),
                ("by_human", models.BooleanField(verbose_name="asked for by a person")),
                ("fingerprint", models.TextField()),
                (
                    "proposed_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), verbose_name="proposed"),
                ),
                (
                    "motion",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="topics",
                        to="council.motion",
                        verbose_name="request",
                    ),
                ),
            ],
            options={
                "verbose_name": "proposed topic",
                "verbose_name_plural": "proposed topics",
                "default_permissions": (),
                "indexes": [models.Index(fields=["state", "axis_code"], name="topics_prop_state_af5195_idx")],
            },
        ),
    ]
