import uuid

import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.contrib.postgres.functions
import django.contrib.postgres.indexes
import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.datetime
import simple_history.models
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("host", "0001_initial"),
        ("registry", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Batch",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("reviewer_id", models.IntegerField()),
                ("decision", models.TextField()),
                ("selected", django.contrib.postgres.fields.ArrayField(base_field=models.UUIDField(), size=None)),
                ("ids", django.contrib.postgres.fields.ArrayField(base_field=models.UUIDField(), size=None)),
                ("revisions", django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(), size=None)),
                ("summary", models.JSONField()),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), db_index=True),
                ),
                ("committed_at", models.DateTimeField(null=True)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Lease",
            fields=[
                ("assignment_id", models.UUIDField(primary_key=True, serialize=False)),
                ("reviewer_id", models.IntegerField(db_index=True)),
                ("expires_at", models.DateTimeField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        db_default=django.contrib.postgres.functions.RandomUUID(),
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                (
                    "entity_kind",
                    models.TextField(
                        choices=[
                            ("information_unit", "Information unit"),
                            ("born_entity", "Born entity"),
                            ("collection", "Collection"),
                        ],
                        verbose_name="entity kind",
                    ),
                ),
                ("entity_collection", models.TextField(verbose_name="collection")),
                ("entity_code", models.TextField(verbose_name="entity")),
                ("entity_uuid", models.UUIDField(null=True, verbose_name="entity UUID")),
                (
                    "zone",
                    models.TextField(
                        choices=[("candidate", "Candidate"), ("approved", "Approved"), ("quarantine", "Quarantine")],
                        db_default="candidate",
                        verbose_name="zone",
                    ),
                ),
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
                    "assigned_by",
                    models.TextField(
                        choices=[("dot", "Tool"), ("agent", "Agent"), ("human", "Person"), ("rule", "Rule")],
                        verbose_name="assigned by",
                    ),
                ),
                ("review_decision_ref", models.TextField(null=True, verbose_name="request")),
                (
                    "valid_time",
                    django.contrib.postgres.fields.ranges.DateTimeRangeField(
                        db_default=models.Func(
                            django.contrib.postgres.functions.TransactionNow(),
                            output_field=django.contrib.postgres.fields.ranges.DateTimeRangeField(),
                            template="tstzrange(%(expressions)s, NULL)",
                        ),
                        verbose_name="valid",
                    ),
                ),
                ("revision", models.IntegerField(db_default=1, verbose_name="revision")),
                (
                    "status",
                    models.TextField(
                        choices=[
                            ("active", "Active"),
                            ("superseded", "Superseded"),
                            ("retracted", "Rejected or retracted"),
                        ],
                        db_default="active",
                        verbose_name="status",
                    ),
                ),
                ("created_by", models.TextField(verbose_name="proposer")),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.contrib.postgres.functions.TransactionNow(), verbose_name="proposed"
                    ),
                ),
                ("submitted_by_id", models.IntegerField(null=True, verbose_name="submitted by user")),
                (
                    "quarantine_reason",
                    models.TextField(
                        choices=[
                            ("no_provenance", "Provenance is missing or empty"),
                            ("not_born", "The entity is not born"),
                        ],
                        null=True,
                        verbose_name="quarantine reason",
                    ),
                ),
                ("resubmitted", models.BooleanField(db_default=False, verbose_name="returned after a rejection")),
                (
                    "review_mode",
                    models.TextField(
                        choices=[("single", "One at a time"), ("batch", "In a batch")],
                        null=True,
                        verbose_name="reviewed",
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided")),
                (
                    "queue_rank",
                    models.GeneratedField(
                        db_persist=True,
                        expression=django.db.models.functions.comparison.Coalesce(
                            models.F("confidence"), models.Value(-1), output_field=models.DecimalField()
                        ),
                        output_field=models.DecimalField(decimal_places=4, max_digits=5),
                    ),
                ),
                (
                    "axis",
                    models.ForeignKey(
                        db_column="axis_code",
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="assignments",
                        to="registry.axis",
                        verbose_name="axis",
                    ),
                ),
                (
                    "node",
                    models.ForeignKey(
                        db_column="node_ref",
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="assignments",
                        to="host.node",
                        to_field="code",
                        verbose_name="topic",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        db_column="rule_ref",
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="host.labelrule",
                        verbose_name="rule",
                    ),
                ),
                (
                    "superseded_by",
                    models.ForeignKey(
                        db_column="superseded_by",
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="supersedes",
                        to="review.assignment",
                        verbose_name="superseded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "assignment",
                "verbose_name_plural": "assignments",
                "db_table": "axis_assignment",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Endorsement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.IntegerField(verbose_name="revision")),
                ("decision", models.TextField(verbose_name="decision")),
                ("reviewer_id", models.IntegerField()),
                ("reviewer", models.TextField(verbose_name="reviewer")),
                ("rationale", models.TextField(verbose_name="rationale")),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), verbose_name="cast"),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="endorsements",
                        to="review.assignment",
                    ),
                ),
            ],
            options={
                "verbose_name": "first vote",
                "verbose_name_plural": "first votes",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalAssignment",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("id", models.UUIDField(editable=False, null=True)),
                (
                    "entity_kind",
                    models.TextField(
                        choices=[
                            ("information_unit", "Information unit"),
                            ("born_entity", "Born entity"),
                            ("collection", "Collection"),
                        ],
                        null=True,
                        verbose_name="entity kind",
                    ),
                ),
                ("entity_collection", models.TextField(null=True, verbose_name="collection")),
                ("entity_code", models.TextField(null=True, verbose_name="entity")),
                ("entity_uuid", models.UUIDField(null=True, verbose_name="entity UUID")),
                (
                    "zone",
                    models.TextField(
                        choices=[("candidate", "Candidate"), ("approved", "Approved"), ("quarantine", "Quarantine")],
                        null=True,
                        verbose_name="zone",
                    ),
                ),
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
                    "assigned_by",
                    models.TextField(
                        choices=[("dot", "Tool"), ("agent", "Agent"), ("human", "Person"), ("rule", "Rule")],
                        null=True,
                        verbose_name="assigned by",
                    ),
                ),
                ("review_decision_ref", models.TextField(null=True, verbose_name="request")),
                (
                    "valid_time",
                    django.contrib.postgres.fields.ranges.DateTimeRangeField(null=True, verbose_name="valid"),
                ),
                ("revision", models.IntegerField(null=True, verbose_name="revision")),
                (
                    "status",
                    models.TextField(
                        choices=[
                            ("active", "Active"),
                            ("superseded", "Superseded"),
                            ("retracted", "Rejected or retracted"),
                        ],
                        null=True,
                        verbose_name="status",
                    ),
                ),
                ("created_by", models.TextField(null=True, verbose_name="proposer")),
                ("created_at", models.DateTimeField(null=True, verbose_name="proposed")),
                ("submitted_by_id", models.IntegerField(null=True, verbose_name="submitted by user")),
                (
                    "quarantine_reason",
                    models.TextField(
                        choices=[
                            ("no_provenance", "Provenance is missing or empty"),
                            ("not_born", "The entity is not born"),
                        ],
                        null=True,
                        verbose_name="quarantine reason",
                    ),
                ),
                ("resubmitted", models.BooleanField(null=True, verbose_name="returned after a rejection")),
                (
                    "review_mode",
                    models.TextField(
                        choices=[("single", "One at a time"), ("batch", "In a batch")],
                        null=True,
                        verbose_name="reviewed",
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided")),
                ("history_change_reason", models.TextField(null=True)),
                ("history_user_id", models.IntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "axis",
                    models.ForeignKey(
                        blank=True,
                        db_column="axis_code",
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="registry.axis",
                        verbose_name="axis",
                    ),
                ),
                (
                    "node",
                    models.ForeignKey(
                        blank=True,
                        db_column="node_ref",
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="host.node",
                        to_field="code",
                        verbose_name="topic",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        blank=True,
                        db_column="rule_ref",
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="host.labelrule",
                        verbose_name="rule",
                    ),
                ),
                (
                    "superseded_by",
                    models.ForeignKey(
                        blank=True,
                        db_column="superseded_by",
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="review.assignment",
                        verbose_name="superseded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical assignment",
                "verbose_name_plural": "historical assignments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEndorsement",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, null=True, verbose_name="ID")),
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("revision", models.IntegerField(null=True, verbose_name="revision")),
                ("decision", models.TextField(null=True, verbose_name="decision")),
                ("reviewer_id", models.IntegerField(null=True)),
                ("reviewer", models.TextField(null=True, verbose_name="reviewer")),
                ("rationale", models.TextField(null=True, verbose_name="rationale")),
                ("created_at", models.DateTimeField(null=True, verbose_name="cast")),
                ("history_change_reason", models.TextField(null=True)),
                ("history_user_id", models.IntegerField(null=True)),
                ("history_id", models.BigAutoField(editable=False, primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="review.assignment",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical first vote",
                "verbose_name_plural": "historical first votes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["axis", "zone"], name="assignment_axis_zone"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["entity_collection", "entity_code"], name="assignment_entity"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=django.contrib.postgres.indexes.GinIndex(
                fields=["provenance"], name="assignment_provenance", opclasses=["jsonb_path_ops"]
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=django.contrib.postgres.indexes.GinIndex(
                fields=["evidence"], name="assignment_evidence", opclasses=["jsonb_path_ops"]
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["entity_code", "node"], name="assignment_entity_node"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("status", "active")), fields=["zone", "queue_rank", "id"], name="assignment_queue"
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("status", "active"), ("zone", "candidate")),
                fields=["axis", "queue_rank", "id"],
                name="assignment_axis_queue",
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["node", "queue_rank", "id"], name="assignment_node_queue"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["created_at", "id"], name="assignment_created"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("review_decision_ref__isnull", False)),
                fields=["review_decision_ref", "created_at", "id"],
                name="assignment_request",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("entity_kind__in", ["information_unit", "born_entity", "collection"])),
                name="axis_assignment_entity_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("zone__in", ["candidate", "approved", "quarantine"])), name="axis_assignment_zone"
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("assigned_by__in", ["dot", "agent", "human", "rule"])),
                name="axis_assignment_assigned_by",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["active", "superseded", "retracted"])), name="axis_assignment_status"
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("confidence__range", (0, 1))), name="axis_assignment_confidence"
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "active")),
                fields=("axis", "entity_collection", "entity_code", "node"),
                name="uq_axis_assignment_active",
            ),
        ),
        migrations.AddConstraint(
            model_name="endorsement",
            constraint=models.UniqueConstraint(
                fields=("assignment", "revision", "decision", "reviewer_id"), name="endorsement_once"
            ),
        ),
        migrations.AddIndex(
            model_name="historicalassignment",
            index=models.Index(fields=["id", "history_id"], name="review_hist_id_3ac4bc_idx"),
        ),
        migrations.AddIndex(
            model_name="historicalassignment",
            index=models.Index(fields=["entity_code", "history_id"], name="review_hist_entity__fa274c_idx"),
        ),
        migrations.AddIndex(
            model_name="historicalassignment",
            index=models.Index(fields=["node", "history_id"], name="review_hist_node_re_cc30fe_idx"),
        ),
        migrations.AddIndex(
            model_name="historicalassignment",
            index=models.Index(fields=["history_event_id", "history_id"], name="review_hist_history_ee44c1_idx"),
        ),
        migrations.AddIndex(
            model_name="historicalendorsement",
            index=models.Index(fields=["id", "history_id"], name="review_hist_id_0d53c5_idx"),
        ),
        migrations.AddIndex(
            model_name="historicalendorsement",
            index=models.Index(fields=["assignment", "history_id"], name="review_hist_assignm_b53d6e_idx"),
        ),
        migrations.AddIndex(
            model_name="historicalendorsement",
            index=models.Index(fields=["history_event_id", "history_id"], name="review_hist_history_9fc637_idx"),
        ),
    ]
