import django.db.models.functions.datetime
import simple_history.models
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Alias",
            fields=[
                ("alias_id", models.UUIDField(primary_key=True, serialize=False)),
                ("alias_text", models.TextField(verbose_name="alias")),
                ("target_unit_id", models.UUIDField(verbose_name="target")),
                (
                    "alias_kind",
                    models.TextField(
                        choices=[
                            ("previous_canonical", "Previous address"),
                            ("rename", "Rename"),
                            ("redirect", "Redirect"),
                            ("external_reference", "External reference"),
                        ],
                        verbose_name="kind",
                    ),
                ),
                ("valid_from", models.DateTimeField(verbose_name="valid from")),
                ("valid_until", models.DateTimeField(null=True, verbose_name="valid until")),
                ("created_by", models.TextField(verbose_name="added by")),
                ("rationale", models.TextField(null=True, verbose_name="rationale")),
                ("scenario_ref", models.TextField(null=True, verbose_name="scenario")),
            ],
            options={
                "verbose_name": "alias",
                "verbose_name_plural": "aliases",
                "db_table": '"cutter_governance"."canonical_address_alias"',
                "abstract": False,
                "managed": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="EnrichedBirth",
            fields=[
                ("id", models.AutoField(primary_key=True, serialize=False)),
                ("entity_code", models.TextField(verbose_name="entity")),
                ("owner", models.TextField(null=True, verbose_name="owner")),
                ("canonical_address", models.TextField(null=True, verbose_name="address")),
            ],
            options={
                "verbose_name": "enriched birth",
                "verbose_name_plural": "enriched births",
                "db_table": '"public"."birth_registry"',
                "abstract": False,
                "managed": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="LogicalUnit",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
                ("canonical_address", models.TextField(unique=True, verbose_name="address")),
                ("doc_code", models.TextField(null=True, verbose_name="document")),
                ("parent_id", models.UUIDField(null=True, verbose_name="parent")),
                ("section_type", models.TextField(null=True, verbose_name="section type")),
                ("section_code", models.TextField(null=True, verbose_name="section")),
                ("owner", models.TextField(null=True, verbose_name="owner")),
                ("identity_profile", models.JSONField(verbose_name="profile")),
                ("lifecycle_status", models.TextField(verbose_name="lifecycle")),
            ],
            options={
                "verbose_name": "logical unit",
                "verbose_name_plural": "logical units",
                "db_table": '"public"."tac_logical_unit"',
                "abstract": False,
                "managed": False,
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="CollectionCount",
            fields=[
                ("collection", models.TextField(primary_key=True, serialize=False, verbose_name="collection")),
                ("registered", models.BooleanField(verbose_name="registered")),
                (
                    "source",
                    models.TextField(
                        choices=[
                            ("ready", "Read"),
                            ("missing", "The table is gone"),
                            ("unreadable", "The console may not read the table"),
                            ("no_key", "The table has neither an id nor its code column"),
                        ],
                        verbose_name="table",
                    ),
                ),
                ("enriched", models.BigIntegerField(verbose_name="enriched")),
                ("pending", models.BigIntegerField(verbose_name="pending")),
                ("last_birth_id", models.BigIntegerField(null=True)),
                ("counted_at", models.DateTimeField(verbose_name="counted")),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="EnrichmentRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("started_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("finished_at", models.DateTimeField(null=True)),
                ("actor", models.TextField()),
                ("refresh", models.BooleanField()),
                ("reached", models.BigIntegerField(null=True)),
                ("resumed_at", models.BigIntegerField(null=True)),
                ("changed", models.BigIntegerField(default=0)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="HistoricalAlias",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("history_before", models.JSONField(null=True)),
                ("alias_id", models.UUIDField(null=True)),
                ("alias_text", models.TextField(null=True, verbose_name="alias")),
                ("target_unit_id", models.UUIDField(null=True, verbose_name="target")),
                (
                    "alias_kind",
                    models.TextField(
                        choices=[
                            ("previous_canonical", "Previous address"),
                            ("rename", "Rename"),
                            ("redirect", "Redirect"),
                            ("external_reference", "External reference"),
                        ],
                        null=True,
                        verbose_name="kind",
                    ),
                ),
                ("valid_from", models.DateTimeField(null=True, verbose_name="valid from")),
                ("valid_until", models.DateTimeField(null=True, verbose_name="valid until")),
                ("created_by", models.TextField(null=True, verbose_name="added by")),
                ("rationale", models.TextField(null=True, verbose_name="rationale")),
                ("scenario_ref", models.TextField(null=True, verbose_name="scenario")),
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
                "verbose_name": "historical alias",
                "verbose_name_plural": "historical aliases",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["alias_id", "history_id"], name="identity_hi_alias_i_71daf5_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="identity_hi_history_7175e6_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEnrichedBirth",
            fields=[
                ("history_event_id", models.BigIntegerField(verbose_name="audit entry")),
                ("history_actor", models.TextField(verbose_name="actor")),
                ("history_channel", models.TextField(verbose_name="channel")),
                ("history_request", models.TextField(null=True, verbose_name="request")),
                ("history_before", models.JSONField(null=True)),
                ("id", models.IntegerField(blank=True, null=True)),
                ("entity_code", models.TextField(null=True, verbose_name="entity")),
                ("owner", models.TextField(null=True, verbose_name="owner")),
                ("canonical_address", models.TextField(null=True, verbose_name="address")),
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
                "verbose_name": "historical enriched birth",
                "verbose_name_plural": "historical enriched births",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["id", "history_id"], name="identity_hi_id_f7611f_idx"),
                    models.Index(fields=["entity_code", "history_id"], name="identity_hi_entity__007e4e_idx"),
                    models.Index(fields=["history_event_id", "history_id"], name="identity_hi_history_37d02b_idx"),
                ],
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
