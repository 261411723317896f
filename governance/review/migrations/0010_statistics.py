from django.db import migrations

from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("review", "0009_plain_words")]

    operations = [sql.migration("review/statistics")]
