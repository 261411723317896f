from django.db import migrations

from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("review", "0002_enforcement")]

    operations = [sql.migration("intake/old_tags")]
