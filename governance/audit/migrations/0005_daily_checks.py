from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("audit", "0004_topic_details")]

    operations = [migrations.AddField("ledgercheck", "skipped", models.BigIntegerField(db_default=0, default=0))]
