from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("assurance", "0002_rollups")]

    operations = [
        migrations.AddField("coverageverdict", "ruleset", models.JSONField(null=True)),
        # Finds the block that holds one birth, in one probe.
        migrations.RunSQL(
            [
                "ALTER TABLE governance.coverage_block ADD COLUMN last_id bigint",
                "UPDATE governance.coverage_block SET last_id = (SELECT max(id) FROM unnest(birth_ids) id)"
                " WHERE cover = 'all'",
                "CREATE INDEX coverage_block_of_birth ON governance.coverage_block"
                " (collection, composition_level, last_id) WHERE cover = 'all'",
            ]
        ),
    ]
