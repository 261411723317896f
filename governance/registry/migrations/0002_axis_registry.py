from django.db import migrations

from governance.audit.records import record_history
from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("registry", "0001_initial"), ("audit", "0002_triggers")]

    operations = [
        sql.migration("registry/axis_registry"),
        sql.migration("registry/axis_guard"),
        record_history("public.axis_registry", "registry_historicalaxis"),
        record_history("registry_coveragerule", "registry_historicalcoveragerule"),
    ]
