from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("host", "0002_fold"),
        ("registry", "0002_axis_registry"),
        ("review", "0002_enforcement"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("status", "active"), ("zone", "candidate")),
                fields=["entity_collection", "queue_rank", "id"],
                name="assignment_collection_queue",
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(fields=["created_by"], name="assignment_proposer"),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("status", "active"), _negated=True),
                fields=["status", "created_at", "id"],
                name="assignment_ended",
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("review_mode", "single")), fields=["decided_at", "id"], name="assignment_single"
            ),
        ),
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(
                condition=models.Q(("decided_at__isnull", False)),
                fields=["decided_at", "id"],
                name="assignment_decided",
            ),
        ),
    ]
