from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("registry", "0004_returns_when"),
    ]

    operations = [
        migrations.AlterField(
            model_name="historicalaxis",
            name="axis_kind",
            field=models.TextField(
                choices=[("deterministic", "By rule"), ("uncertain", "Needs review"), ("system", "System")],
                default="deterministic",
                null=True,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="historicalaxis",
            name="cardinality",
            field=models.TextField(
                choices=[("single", "One label"), ("multiple", "Several labels")],
                default="multiple",
                null=True,
                verbose_name="each entity gets",
            ),
        ),
        migrations.AlterField(
            model_name="historicalaxis",
            name="lifecycle_status",
            field=models.TextField(
                choices=[
                    ("birth", "Draft"),
                    ("register", "Complete draft"),
                    ("active", "Active"),
                    ("deprecate", "Deprecated"),
                    ("retire", "Retired"),
                ],
                default="register",
                null=True,
                verbose_name="state",
            ),
        ),
    ]
