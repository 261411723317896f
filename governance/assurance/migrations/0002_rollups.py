from django.db import migrations

from governance.audit.records import append_only
from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("assurance", "0001_initial"), ("review", "0002_enforcement")]

    operations = [
        sql.migration("assurance/coverage"),
        sql.migration("assurance/rollups"),
        append_only("assurance_samplemember"),
    ]
