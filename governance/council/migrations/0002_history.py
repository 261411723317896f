from django.db import migrations

from governance.audit.records import record_history


class Migration(migrations.Migration):
    dependencies = [("council", "0001_initial"), ("audit", "0002_triggers")]

    operations = [
        record_history("council_quorumpolicy", "council_historicalquorumpolicy"),
        record_history("council_seat", "council_historicalseat"),
        record_history("council_motion", "council_historicalmotion"),
    ]
