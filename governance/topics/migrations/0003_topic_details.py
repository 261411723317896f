from django.db import migrations, models

from governance.audit.records import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("topics", "0002_history"),
    ]

    operations = [
        migrations.CreateModel(
            name="TopicList",
            fields=[
                ("digest", models.TextField(primary_key=True, serialize=False)),
                ("content", models.JSONField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="proposedtopic",
            name="extras",
            field=models.JSONField(db_default={}, default=dict),
        ),
        append_only("topics_topiclist"),
    ]
