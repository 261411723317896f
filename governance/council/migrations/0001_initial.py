import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("host", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalQuorumPolicy",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                (
                    "risk_level",
                    models.TextField(
                        choices=[("low", "Low"), ("medium", "Medium"), ("high", "High")],
                        null=True,
                        verbose_name="risk level",
                    ),
                ),
                ("needs_president", models.BooleanField(null=True, verbose_name="needs the president")),
                (
                    "other_seats",
                    models.PositiveSmallIntegerField(
                        help_text="Approvals needed besides the president's, if that is needed.",
                        null=True,
                        verbose_name="other seats needed",
                    ),
                ),
                (
                    "counts_ai",
                    models.BooleanField(
                        help_text="AI seats may fill the other seats. They never suffice without a person.",
                        null=True,
                        verbose_name="AI seats count",
                    ),
                ),
                (
                    "expires_after_days",
                    models.PositiveSmallIntegerField(null=True, verbose_name="requests expire after (days)"),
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
                "verbose_name": "historical quorum policy",
                "verbose_name_plural": "historical quorum policies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["risk_level", "history_id"], name="council_his_risk_le_63e724_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="council_his_history_59e874_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Motion",
            fields=[
                (
                    "request",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        primary_key=True,
                        related_name="motion",
                        serialize=False,
                        to="host.request",
                    ),
                ),
                ("kind", models.TextField(verbose_name="kind")),
                ("target", models.TextField(verbose_name="target")),
                ("axis_code", models.TextField(null=True, verbose_name="axis")),
                ("proposer", models.TextField(verbose_name="proposer")),
                ("proposer_id", models.IntegerField(null=True)),
                ("digest", models.TextField()),
                ("expires_at", models.DateTimeField(verbose_name="expires")),
                (
                    "outcome",
                    models.TextField(
                        choices=[
                            ("open", "Open"),
                            ("applied", "Applied"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("expired", "Expired"),
                        ],
                        default="open",
                        verbose_name="outcome",
                    ),
                ),
            ],
            options={
                "verbose_name": "council request",
                "verbose_name_plural": "council requests",
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["outcome", "kind"], name="council_mot_outcome_dc7edc_idx"),
                    models.Index(fields=["target"], name="council_mot_target_ed57f2_idx"),
                ],
            },
        ),
        migrations.CreateModel(
            name="QuorumPolicy",
            fields=[
                (
                    "risk_level",
                    models.TextField(
                        choices=[("low", "Low"), ("medium", "Medium"), ("high", "High")],
                        primary_key=True,
                        serialize=False,
                        verbose_name="risk level",
                    ),
                ),
                ("needs_president", models.BooleanField(verbose_name="needs the president")),
                (
                    "other_seats",
                    models.PositiveSmallIntegerField(
                        help_text="Approvals needed besides the president's, if that is needed.",
                        verbose_name="other seats needed",
                    ),
                ),
                (
                    "counts_ai",
                    models.BooleanField(
                        help_text="AI seats may fill the other seats. They never suffice without a person.",
                        verbose_name="AI seats count",
                    ),
                ),
                ("expires_after_days", models.PositiveSmallIntegerField(verbose_name="requests expire after (days)")),
            ],
            options={
                "verbose_name": "quorum policy",
                "verbose_name_plural": "quorum policies",
                "default_permissions": (),
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("needs_president", True), ("other_seats__gte", 1), _connector="OR"),
                        name="quorum_needs_someone",
                        violation_error_message="A policy must need at least one vote.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("expires_after_days__gte", 1)),
                        name="quorum_expiry_positive",
                        violation_error_message="A request must stay open for at least a day.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalMotion",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("kind", models.TextField(null=True, verbose_name="kind")),
                ("target", models.TextField(null=True, verbose_name="target")),
                ("axis_code", models.TextField(null=True, verbose_name="axis")),
                ("proposer", models.TextField(null=True, verbose_name="proposer")),
                ("proposer_id", models.IntegerField(null=True)),
                ("digest", models.TextField(null=True)),
                ("expires_at", models.DateTimeField(null=True, verbose_name="expires")),
                (
                    "outcome",
                    models.TextField(
                        choices=[
                            ("open", "Open"),
                            ("applied", "Applied"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("expired", "Expired"),
                        ],
                        default="open",
                        null=True,
                        verbose_name="outcome",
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
                (
                    "request",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="host.request",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical council request",
                "verbose_name_plural": "historical council requests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["request", "history_id"], name="council_his_request_83884d_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="council_his_history_3846fc_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSeat",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, null=True, verbose_name="ID")),
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("name", models.CharField(max_length=200, null=True, verbose_name="seat name")),
                (
                    "kind",
                    models.TextField(
                        choices=[("president", "President"), ("council", "Council"), ("ai", "AI")],
                        null=True,
                        verbose_name="kind",
                    ),
                ),
                ("agent_name", models.CharField(blank=True, max_length=200, null=True, verbose_name="agent")),
                ("active", models.BooleanField(default=True, null=True, verbose_name="active")),
                ("history_change_reason", models.TextField(null=True)),
                ("history_user_id", models.IntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical seat",
                "verbose_name_plural": "historical seats",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="council_his_id_fb2528_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="council_his_history_7ca8d4_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Seat",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="seat name")),
                (
                    "kind",
                    models.TextField(
                        choices=[("president", "President"), ("council", "Council"), ("ai", "AI")], verbose_name="kind"
                    ),
                ),
                ("agent_name", models.CharField(blank=True, max_length=200, verbose_name="agent")),
                ("active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="seats",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="person",
                    ),
                ),
            ],
            options={
                "verbose_name": "seat",
                "verbose_name_plural": "seats",
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"),
                        name="seat_name_unique",
                        violation_error_message="Another seat has this name.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("active", True)),
                        fields=("user",),
                        name="seat_one_per_person",
                        violation_error_message="This person already has a seat.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("active", True), ("kind", "ai")),
                        fields=("agent_name",),
                        name="seat_one_per_agent",
                        violation_error_message="This agent already has a seat.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("kind", "ai"), ("user", None), models.Q(("agent_name", ""), _negated=True)),
                            models.Q(
                                ("agent_name", ""), ("kind__in", ["president", "council"]), ("user__isnull", False)
                            ),
                            _connector="OR",
                        ),
                        name="seat_holder_fits_kind",
                        violation_error_message="An AI seat names an agent, and any other seat names a person.",
                    ),
                ],
            },
        ),
    ]
