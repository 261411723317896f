import django.core.serializers.json
import django.db.models.deletion
import django.db.models.functions.datetime
from django.db import migrations, models

from governance.audit.records import append_only
from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0002_triggers"),
    ]

    operations = [
        migrations.CreateModel(
            name="LedgerCheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), verbose_name="time")),
                ("actor", models.TextField(verbose_name="actor")),
                ("entries", models.BigIntegerField(verbose_name="entries")),
                ("head", models.TextField(verbose_name="head")),
                ("expected_head", models.TextField(default="", verbose_name="expected head")),
                ("intact", models.BooleanField(verbose_name="intact")),
                ("problems", models.JSONField(default=list)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Mention",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "code", "at", "event_id", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("code", models.TextField()),
                ("at", models.DateTimeField()),
                (
                    "event",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="mentions",
                        to="audit.event",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Seal",
            fields=[
                ("position", models.BigIntegerField(primary_key=True, serialize=False, verbose_name="position")),
                ("covers", models.JSONField()),
                ("previous", models.TextField()),
                ("hash", models.TextField(verbose_name="hash")),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.RemoveIndex(
            model_name="event",
            name="audit_event_actor_991fc6_idx",
        ),
        migrations.RemoveIndex(
            model_name="event",
            name="audit_event_action_787957_idx",
        ),
        migrations.AddField(
            model_name="historicalactiontype",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicalbirth",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicaledge",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicalfacet",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicalimportedentity",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicallabel",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicalnode",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicalrequest",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicalvote",
            name="history_before",
            field=models.JSONField(null=True),
        ),
        migrations.AlterField(
            model_name="event",
            name="details",
            field=models.JSONField(
                db_default=models.Value({}, models.JSONField()),
                default=dict,
                encoder=django.core.serializers.json.DjangoJSONEncoder,
                verbose_name="details",
            ),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["actor", "at", "id"], name="audit_event_actor_95a2de_idx"),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["action", "at", "id"], name="audit_event_action_88a44d_idx"),
        ),
        migrations.AddIndex(
            model_name="event",
            index=models.Index(fields=["channel", "at", "id"], name="audit_event_channel_4baee1_idx"),
        ),
        migrations.AddField(
            model_name="seal",
            name="event",
            field=models.OneToOneField(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="seal",
                to="audit.event",
            ),
        ),
        sql.migration("audit/mentions"),
        append_only("audit_mention"),
        append_only("audit_seal"),
        append_only("audit_ledgercheck"),
    ]
