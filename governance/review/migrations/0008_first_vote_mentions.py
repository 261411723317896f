from django.db import migrations

from governance.core import sql


class Migration(migrations.Migration):
    dependencies = [("audit", "0003_ledger"), ("review", "0007_drop_undated")]

    operations = [sql.migration("review/first_vote_mentions")]
