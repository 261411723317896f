import django.core.validators
import django.db.models.functions.datetime
import simple_history.models
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Axis",
            fields=[
                ("axis_code", models.TextField(primary_key=True, serialize=False, verbose_name="code")),
                ("axis_name", models.TextField(verbose_name="name")),
                (
                    "axis_family",
                    models.TextField(
                        choices=[
                            ("structural", "Structural"),
                            ("label", "Label"),
                            ("semantic", "Semantic"),
                            ("pivot", "Pivot"),
                            ("system", "System"),
                        ],
                        default="structural",
                        verbose_name="family",
                    ),
                ),
                (
                    "axis_kind",
                    models.TextField(
                        choices=[("deterministic", "Deterministic"), ("uncertain", "Uncertain"), ("system", "System")],
                        default="deterministic",
                        verbose_name="kind",
                    ),
                ),
                ("domain", models.TextField(blank=True, null=True, verbose_name="domain")),
                (
                    "scope",
                    models.TextField(
                        choices=[("global", "Global"), ("domain-local", "One domain"), ("object-local", "One object")],
                        default="global",
                        verbose_name="scope",
                    ),
                ),
                ("notes", models.TextField(blank=True, null=True, verbose_name="notes")),
                ("owner_scope_ref", models.TextField(blank=True, default="", verbose_name="owner")),
                ("owner_governance_ref", models.TextField(blank=True, null=True, verbose_name="governing body")),
                ("coverage_rule_ref", models.TextField(blank=True, default="", verbose_name="coverage rule")),
                ("issue_path_ref", models.TextField(blank=True, default="", verbose_name="issue path")),
                (
                    "cardinality",
                    models.TextField(
                        choices=[("single", "One value"), ("multiple", "Several values")],
                        default="multiple",
                        verbose_name="cardinality",
                    ),
                ),
                (
                    "max_labels_per_entity",
                    models.PositiveIntegerField(default=0, verbose_name="most labels per entity"),
                ),
                (
                    "required_reviewers",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="reviewers per assignment",
                    ),
                ),
                ("vocabulary_source", models.TextField(blank=True, null=True, verbose_name="vocabulary source")),
                (
                    "node_kind",
                    models.TextField(
                        choices=[
                            ("taxonomy_node", "Topic"),
                            ("information_unit", "Information unit"),
                            ("born_entity", "Born entity"),
                        ],
                        default="born_entity",
                        verbose_name="node kind",
                    ),
                ),
                (
                    "relation_store",
                    models.TextField(
                        choices=[
                            ("iu_relation", "Unit relations"),
                            ("universal_edges", "Edges"),
                            ("taxonomy_parent", "Topic parents"),
                            ("entity_relations", "Entity relations"),
                            ("none", "None"),
                        ],
                        default="none",
                        verbose_name="relation store",
                    ),
                ),
                (
                    "assignment_store",
                    models.TextField(
                        choices=[
                            ("entity_labels", "Labels"),
                            ("iu_metadata_tag", "Unit tags"),
                            ("axis_assignment", "Reviewed assignments"),
                            ("iu_parent_ref", "Unit containers"),
                            ("intrinsic", "Intrinsic"),
                        ],
                        default="intrinsic",
                        verbose_name="assignment store",
                    ),
                ),
                ("grouping_policy_ref", models.TextField(blank=True, null=True, verbose_name="grouping policy")),
                ("projection_view", models.TextField(blank=True, null=True, verbose_name="projection view")),
                (
                    "source_kind",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("DB_TABLE", "Table"),
                            ("DB_VIEW", "View"),
                            ("DB_FN", "Function"),
                            ("HOST_ADAPTER", "Outside program"),
                            ("SYNTHETIC_DERIVED", "Derived from an axis"),
                            ("CROSS_PRODUCT", "Cross product of axes"),
                        ],
                        null=True,
                        verbose_name="source kind",
                    ),
                ),
                ("node_source", models.TextField(blank=True, null=True, verbose_name="node source")),
                ("node_filter", models.JSONField(blank=True, null=True, verbose_name="node filter")),
                ("derived_from", models.JSONField(blank=True, null=True, verbose_name="derived from")),
                ("relation_source", models.TextField(blank=True, null=True, verbose_name="relation source")),
                ("root_rule", models.TextField(blank=True, default="", verbose_name="root rule")),
                ("child_rule", models.TextField(blank=True, null=True, verbose_name="child rule")),
                ("lifecycle_field", models.TextField(blank=True, null=True, verbose_name="lifecycle field")),
                ("substrate_resolver", models.TextField(blank=True, null=True, verbose_name="substrate resolver")),
                ("pivots_ref", models.TextField(blank=True, null=True, verbose_name="pivots")),
                ("route_prefix", models.TextField(blank=True, null=True, verbose_name="route prefix")),
                (
                    "count_semantics",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("ADDITIVE", "Additive"),
                            ("NON_ADDITIVE", "Not additive"),
                            ("PARTIAL", "Partial"),
                            ("MIXED", "Mixed"),
                        ],
                        null=True,
                        verbose_name="count semantics",
                    ),
                ),
                ("reliability_source", models.TextField(blank=True, null=True, verbose_name="reliability source")),
                (
                    "child_grouping_policy_ref",
                    models.TextField(blank=True, null=True, verbose_name="child grouping policy"),
                ),
                (
                    "ui_render_kind",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("tree", "Tree"),
                            ("grouped_list", "Grouped list"),
                            ("leaf_list", "Leaf list"),
                            ("derived_cross", "Cross table"),
                        ],
                        null=True,
                        verbose_name="shown as",
                    ),
                ),
                (
                    "lifecycle_status",
                    models.TextField(
                        choices=[
                            ("birth", "Draft"),
                            ("register", "Registered"),
                            ("active", "Active"),
                            ("deprecate", "Deprecated"),
                            ("retire", "Retired"),
                        ],
                        default="register",
                        verbose_name="lifecycle",
                    ),
                ),
                (
                    "status",
                    models.TextField(
                        choices=[
                            ("CANDIDATE", "Candidate"),
                            ("PROVISIONAL", "Provisional"),
                            ("ACTIVE", "Active"),
                            ("DEPRECATED", "Deprecated"),
                            ("RETIRED", "Retired"),
                        ],
                        default="CANDIDATE",
                        verbose_name="status",
                    ),
                ),
                (
                    "governance_class",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("OFFICIAL", "Official"),
                            ("CANDIDATE", "Candidate"),
                            ("SYNTHETIC", "Synthetic"),
                            ("DERIVED", "Derived"),
                        ],
                        null=True,
                        verbose_name="governance class",
                    ),
                ),
                ("approval_ref", models.TextField(blank=True, null=True, verbose_name="approval")),
                ("created_by", models.TextField(verbose_name="created by")),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), verbose_name="created"),
                ),
            ],
            options={
                "verbose_name": "axis",
                "verbose_name_plural": "axes",
                "db_table": '"public"."axis_registry"',
                "managed": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="CoverageRule",
            fields=[
                ("code", models.SlugField(max_length=100, primary_key=True, serialize=False, verbose_name="code")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "confidence_threshold",
                    models.DecimalField(
                        decimal_places=4,
                        help_text="A candidate below this is never approved in a batch.",
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="confidence threshold",
                    ),
                ),
                (
                    "allow_override",
                    models.BooleanField(
                        help_text="A reviewer may approve one candidate below the threshold, with a reason.",
                        verbose_name="allow overrides",
                    ),
                ),
                (
                    "stale_after_days",
                    models.PositiveSmallIntegerField(
                        help_text="An undecided candidate or a coverage verdict older than this is stale.",
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="stale after (days)",
                    ),
                ),
                (
                    "precision_target",
                    models.DecimalField(
                        decimal_places=4,
                        help_text="A sample must show at least this precision before the rest of its set can be approved.",
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="precision target",
                    ),
                ),
            ],
            options={
                "verbose_name": "coverage rule",
                "verbose_name_plural": "coverage rules",
                "default_permissions": (),
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("confidence_threshold__range", (0, 1)), ("precision_target__range", (0, 1))
                        ),
                        name="coverage_rule_fractions",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAxis",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("axis_code", models.TextField(null=True, verbose_name="code")),
                ("axis_name", models.TextField(null=True, verbose_name="name")),
                (
                    "axis_family",
                    models.TextField(
                        choices=[
                            ("structural", "Structural"),
                            ("label", "Label"),
                            ("semantic", "Semantic"),
                            ("pivot", "Pivot"),
                            ("system", "System"),
                        ],
                        default="structural",
                        null=True,
                        verbose_name="family",
                    ),
                ),
                (
                    "axis_kind",
                    models.TextField(
                        choices=[("deterministic", "Deterministic"), ("uncertain", "Uncertain"), ("system", "System")],
                        default="deterministic",
                        null=True,
                        verbose_name="kind",
                    ),
                ),
                ("domain", models.TextField(blank=True, null=True, verbose_name="domain")),
                (
                    "scope",
                    models.TextField(
                        choices=[("global", "Global"), ("domain-local", "One domain"), ("object-local", "One object")],
                        default="global",
                        null=True,
                        verbose_name="scope",
                    ),
                ),
                ("notes", models.TextField(blank=True, null=True, verbose_name="notes")),
                ("owner_scope_ref", models.TextField(blank=True, default="", null=True, verbose_name="owner")),
                ("owner_governance_ref", models.TextField(blank=True, null=True, verbose_name="governing body")),
                (
                    "coverage_rule_ref",
                    models.TextField(blank=True, default="", null=True, verbose_name="coverage rule"),
                ),
                ("issue_path_ref", models.TextField(blank=True, default="", null=True, verbose_name="issue path")),
                (
                    "cardinality",
                    models.TextField(
                        choices=[("single", "One value"), ("multiple", "Several values")],
                        default="multiple",
                        null=True,
                        verbose_name="cardinality",
                    ),
                ),
                (
                    "max_labels_per_entity",
                    models.PositiveIntegerField(default=0, null=True, verbose_name="most labels per entity"),
                ),
                (
                    "required_reviewers",
                    models.PositiveSmallIntegerField(
                        default=1,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="reviewers per assignment",
                    ),
                ),
                ("vocabulary_source", models.TextField(blank=True, null=True, verbose_name="vocabulary source")),
                (
                    "node_kind",
                    models.TextField(
                        choices=[
                            ("taxonomy_node", "Topic"),
                            ("information_unit", "Information unit"),
                            ("born_entity", "Born entity"),
                        ],
                        default="born_entity",
                        null=True,
                        verbose_name="node kind",
                    ),
                ),
                (
                    "relation_store",
                    models.TextField(
                        choices=[
                            ("iu_relation", "Unit relations"),
                            ("universal_edges", "Edges"),
                            ("taxonomy_parent", "Topic parents"),
                            ("entity_relations", "Entity relations"),
                            ("none", "None"),
                        ],
                        default="none",
                        null=True,
                        verbose_name="relation store",
                    ),
                ),
                (
                    "assignment_store",
                    models.TextField(
                        choices=[
                            ("entity_labels", "Labels"),
                            ("iu_metadata_tag", "Unit tags"),
                            ("axis_assignment", "Reviewed assignments"),
                            ("iu_parent_ref", "Unit containers"),
                            ("intrinsic", "Intrinsic"),
                        ],
                        default="intrinsic",
                        null=True,
                        verbose_name="assignment store",
                    ),
                ),
                ("grouping_policy_ref", models.TextField(blank=True, null=True, verbose_name="grouping policy")),
                ("projection_view", models.TextField(blank=True, null=True, verbose_name="projection view")),
                (
                    "source_kind",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("DB_TABLE", "Table"),
                            ("DB_VIEW", "View"),
                            ("DB_FN", "Function"),
                            ("HOST_ADAPTER", "Outside program"),
                            ("SYNTHETIC_DERIVED", "Derived from an axis"),
                            ("CROSS_PRODUCT", "Cross product of axes"),
                        ],
                        null=True,
                        verbose_name="source kind",
                    ),
                ),
                ("node_source", models.TextField(blank=True, null=True, verbose_name="node source")),
                ("node_filter", models.JSONField(blank=True, null=True, verbose_name="node filter")),
                ("derived_from", models.JSONField(blank=True, null=True, verbose_name="derived from")),
                ("relation_source", models.TextField(blank=True, null=True, verbose_name="relation source")),
                ("root_rule", models.TextField(blank=True, default="", null=True, verbose_name="root rule")),
                ("child_rule", models.TextField(blank=True, null=True, verbose_name="child rule")),
                ("lifecycle_field", models.TextField(blank=True, null=True, verbose_name="lifecycle field")),
                ("substrate_resolver", models.TextField(blank=True, null=True, verbose_name="substrate resolver")),
                ("pivots_ref", models.TextField(blank=True, null=True, verbose_name="pivots")),
                ("route_prefix", models.TextField(blank=True, null=True, verbose_name="route prefix")),
                (
                    "count_semantics",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("ADDITIVE", "Additive"),
                            ("NON_ADDITIVE", "Not additive"),
                            ("PARTIAL", "Partial"),
                            ("MIXED", "Mixed"),
                        ],
                        null=True,
                        verbose_name="count semantics",
                    ),
                ),
                ("reliability_source", models.TextField(blank=True, null=True, verbose_name="reliability source")),
                (
                    "child_grouping_policy_ref",
                    models.TextField(blank=True, null=True, verbose_name="child grouping policy"),
                ),
                (
                    "ui_render_kind",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("tree", "Tree"),
                            ("grouped_list", "Grouped list"),
                            ("leaf_list", "Leaf list"),
                            ("derived_cross", "Cross table"),
                        ],
                        null=True,
                        verbose_name="shown as",
                    ),
                ),
                (
                    "lifecycle_status",
                    models.TextField(
                        choices=[
                            ("birth", "Draft"),
                            ("register", "Registered"),
                            ("active", "Active"),
                            ("deprecate", "Deprecated"),
                            ("retire", "Retired"),
                        ],
                        default="register",
                        null=True,
                        verbose_name="lifecycle",
                    ),
                ),
                (
                    "status",
                    models.TextField(
                        choices=[
                            ("CANDIDATE", "Candidate"),
                            ("PROVISIONAL", "Provisional"),
                            ("ACTIVE", "Active"),
                            ("DEPRECATED", "Deprecated"),
                            ("RETIRED", "Retired"),
                        ],
                        default="CANDIDATE",
                        null=True,
                        verbose_name="status",
                    ),
                ),
                (
                    "governance_class",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("OFFICIAL", "Official"),
                            ("CANDIDATE", "Candidate"),
                            ("SYNTHETIC", "Synthetic"),
                            ("DERIVED", "Derived"),
                        ],
                        null=True,
                        verbose_name="governance class",
                    ),
                ),
                ("approval_ref", models.TextField(blank=True, null=True, verbose_name="approval")),
                ("created_by", models.TextField(null=True, verbose_name="created by")),
                ("created_at", models.DateTimeField(null=True, verbose_name="created")),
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
                "verbose_name": "historical axis",
                "verbose_name_plural": "historical axes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["axis_code", "history_id"], name="registry_hi_axis_co_cf9023_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="registry_hi_history_ddf7f7_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCoverageRule",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("code", models.SlugField(db_index=False, max_length=100, null=True, verbose_name="code")),
                ("name", models.CharField(max_length=200, null=True, verbose_name="name")),
                (
                    "confidence_threshold",
                    models.DecimalField(
                        decimal_places=4,
                        help_text="A candidate below this is never approved in a batch.",
                        max_digits=5,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="confidence threshold",
                    ),
                ),
                (
                    "allow_override",
                    models.BooleanField(
                        help_text="A reviewer may approve one candidate below the threshold, with a reason.",
                        null=True,
                        verbose_name="allow overrides",
                    ),
                ),
                (
                    "stale_after_days",
                    models.PositiveSmallIntegerField(
                        help_text="An undecided candidate or a coverage verdict older than this is stale.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="stale after (days)",
                    ),
                ),
                (
                    "precision_target",
                    models.DecimalField(
                        decimal_places=4,
                        help_text="A sample must show at least this precision before the rest of its set can be approved.",
                        max_digits=5,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="precision target",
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
                "verbose_name": "historical coverage rule",
                "verbose_name_plural": "historical coverage rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["code", "history_id"], name="registry_hi_code_fe9a2f_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="registry_hi_history_3ca00a_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
