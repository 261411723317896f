import django.db.models.functions.datetime
from django.db import migrations, models

from governance.audit.records import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("host", "0003_topic_details"),
        ("registry", "0002_axis_registry"),
        ("review", "0004_fingerprints_and_acts"),
    ]

    operations = [
        migrations.CreateModel(
            name="Note",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("assignment_id", models.UUIDField(null=True)),
                ("entity_code", models.TextField(default="")),
                ("node_code", models.TextField(default="")),
                ("request_code", models.TextField(default="")),
                ("on_candidate", models.BooleanField(default=False)),
                ("open_motion_id", models.IntegerField(null=True)),
                ("text", models.TextField(verbose_name="note")),
                ("author", models.TextField(verbose_name="author")),
                ("author_id", models.IntegerField()),
                ("asked", models.TextField(default="", verbose_name="colleague asked")),
                ("asked_id", models.IntegerField(null=True)),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), verbose_name="written"),
                ),
            ],
            options={
                "db_table": "review_remark",
                "verbose_name": "note",
                "verbose_name_plural": "notes",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Skip",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reviewer_id", models.IntegerField()),
                ("assignment_id", models.UUIDField()),
                ("skipped_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["queue_rank", "id"], name="assignment_rank"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("status", "active"), ("zone", "candidate"), ("assigned_by", "human")),
                fields=["queue_rank", "id"],
                name="assignment_people_queue",
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("assigned_by", "human")),
                fields=["created_by", "created_at"],
                name="assignment_people",
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("status", "active"), ("zone__in", ["candidate", "quarantine"])),
                fields=["zone", "created_at", "id"],
                name="assignment_open_age",
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("review_mode", "sheet")), fields=["decided_at", "id"], name="assignment_sheet"
            ),
        ),
        migrations.AddIndex(
            model_name="note",
            index=models.Index(fields=["entity_code", "node_code", "request_code", "id"], name="note_subject"),
        ),
        migrations.AddIndex(
            model_name="note",
            index=models.Index(fields=["author_id", "id"], name="note_author"),
        ),
        migrations.AddIndex(
            model_name="note",
            index=models.Index(
                condition=models.Q(("asked_id__isnull", False)), fields=["asked_id", "id"], name="note_asked"
            ),
        ),
        migrations.AddConstraint(
            model_name="note",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("assignment_id__isnull", False), ("request_code", "")),
                    models.Q(("assignment_id__isnull", True), models.Q(("request_code", ""), _negated=True)),
                    _connector="OR",
                ),
                name="note_has_one_subject",
            ),
        ),
        migrations.AddConstraint(
            model_name="skip",
            constraint=models.UniqueConstraint(fields=("reviewer_id", "assignment_id"), name="skipped_once"),
        ),
        append_only("review_remark"),
    ]
