from django.db import migrations

from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("assurance", "0002_rollups"), ("review", "0002_enforcement")]

    operations = [sql.migration("console/host_operations")]
