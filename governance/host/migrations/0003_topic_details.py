from django.db import migrations, models

from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [
        ("host", "0002_fold"),
    ]

    operations = [
        migrations.CreateModel(
            name="TopicDetail",
            fields=[
                ("code", models.TextField(primary_key=True, serialize=False, verbose_name="code")),
                ("uri", models.TextField(db_index=True, null=True, verbose_name="source URI")),
                ("terms", models.JSONField(default=list, verbose_name="synonyms, further names and notes")),
                ("languages", models.JSONField(default=dict, verbose_name="languages")),
                ("linked_parent", models.TextField(null=True, verbose_name="parent kept as a link")),
            ],
            options={
                "verbose_name": "topic's details",
                "verbose_name_plural": "topics' details",
                "default_permissions": (),
            },
        ),
        sql.migration("host/topic_index"),
    ]
