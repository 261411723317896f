from django.db import migrations

from governance.audit.records import append_only
from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("identity", "0001_initial"), ("audit", "0002_triggers")]

    operations = [
        append_only("identity_historicalalias"),
        append_only("identity_historicalenrichedbirth"),
        sql.migration("identity/worklist"),
    ]
