from django.db import migrations

from governance.audit.records import record_history
from governance.core import sql

PARTS = ("catalog", "guard", "binding", "filters", "sources", "counts", "derived", "contract")


class Migration(migrations.Migration):
    dependencies = [("explorer", "0001_initial"), ("review", "0002_enforcement"), ("host", "0002_fold")]

    operations = [
        record_history("explorer_allowedsource", "explorer_historicalallowedsource"),
        record_history("explorer_settings", "explorer_historicalsettings"),
        *(sql.migration(f"explorer/{part}") for part in PARTS),
    ]
