from django.db import migrations

from governance.audit.records import append_only
from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial"), ("host", "0002_fold")]

    operations = [
        sql.migration("audit/roles"),
        sql.migration("audit/history"),
        append_only("audit_event"),
        *(
            append_only(f"audit_historical{name}")
            for name in ("actiontype", "birth", "edge", "facet", "importedentity", "label", "node", "request", "vote")
        ),
    ]
