import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.functions.datetime
import simple_history.models
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("council", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("agent_name", models.TextField(verbose_name="agent")),
                ("purpose", models.TextField(verbose_name="purpose")),
                (
                    "scopes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(
                            choices=[
                                ("read", "Read axes, nodes, labels, requests and decisions"),
                                ("candidates", "Submit candidates"),
                                ("topics", "Propose topics"),
                                ("nodes", "Supply adapter nodes"),
                                ("vote", "Vote from the agent's AI seat"),
                            ]
                        ),
                        size=None,
                        verbose_name="scopes",
                    ),
                ),
                ("prefix", models.TextField(unique=True, verbose_name="starts with")),
                ("digest", models.TextField(unique=True, verbose_name="digest")),
                ("requests_a_minute", models.IntegerField(verbose_name="requests a minute")),
                ("created_by", models.TextField(verbose_name="made by")),
                ("created_by_id", models.IntegerField(null=True)),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), verbose_name="made"),
                ),
                ("expires_at", models.DateTimeField(verbose_name="expires")),
                ("revoked_at", models.DateTimeField(null=True, verbose_name="revoked")),
                (
                    "seat",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="council.seat",
                        verbose_name="votes from seat",
                    ),
                ),
            ],
            options={
                "verbose_name": "agent token",
                "verbose_name_plural": "agent tokens",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Usage",
            fields=[
                (
                    "token",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        primary_key=True,
                        related_name="usage",
                        serialize=False,
                        to="api.token",
                    ),
                ),
                ("minute_from", models.DateTimeField()),
                ("requests", models.IntegerField()),
                ("last_used_at", models.DateTimeField(verbose_name="last used")),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalToken",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, null=True, verbose_name="ID")),
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("agent_name", models.TextField(null=True, verbose_name="agent")),
                ("purpose", models.TextField(null=True, verbose_name="purpose")),
                (
                    "scopes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(
                            choices=[
                                ("read", "Read axes, nodes, labels, requests and decisions"),
                                ("candidates", "Submit candidates"),
                                ("topics", "Propose topics"),
                                ("nodes", "Supply adapter nodes"),
                                ("vote", "Vote from the agent's AI seat"),
                            ]
                        ),
                        null=True,
                        size=None,
                        verbose_name="scopes",
                    ),
                ),
                ("prefix", models.TextField(null=True, verbose_name="starts with")),
                ("digest", models.TextField(null=True, verbose_name="digest")),
                ("requests_a_minute", models.IntegerField(null=True, verbose_name="requests a minute")),
                ("created_by", models.TextField(null=True, verbose_name="made by")),
                ("created_by_id", models.IntegerField(null=True)),
                ("created_at", models.DateTimeField(null=True, verbose_name="made")),
                ("expires_at", models.DateTimeField(null=True, verbose_name="expires")),
                ("revoked_at", models.DateTimeField(null=True, verbose_name="revoked")),
                ("history_change_reason", models.TextField(null=True)),
                ("history_user_id", models.IntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "seat",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="council.seat",
                        verbose_name="votes from seat",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical agent token",
                "verbose_name_plural": "historical agent tokens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="api_histori_id_b152c3_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="api_histori_history_3528dd_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
