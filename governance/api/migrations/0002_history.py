from django.db import migrations

from governance.audit.records import record_history


class Migration(migrations.Migration):
    dependencies = [("api", "0001_initial"), ("audit", "0002_triggers")]

    operations = [record_history("api_token", "api_historicaltoken")]
