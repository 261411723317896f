from django.db import migrations

from governance.audit.records import record_history
from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("review", "0001_initial"), ("registry", "0002_axis_registry")]

    operations = [
        sql.migration("review/constraints"),
        sql.migration("review/guard"),
        sql.migration("review/single_value"),
        sql.migration("review/tally"),
        record_history("axis_assignment", "review_historicalassignment"),
        record_history("review_endorsement", "review_historicalendorsement"),
    ]
