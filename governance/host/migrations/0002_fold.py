from django.db import migrations

from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("host", "0001_initial")]

    operations = [sql.migration("host/fold")]
