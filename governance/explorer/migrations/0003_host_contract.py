from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("explorer", "0002_contract")]

    operations = [
        migrations.RunSQL("ALTER TYPE governance.rp_axis_node ADD ATTRIBUTE child_node_codes text[]"),
        migrations.RunSQL(
            "ALTER TYPE governance.explorer_binding ADD ATTRIBUTE final_substrate_ref text,"
            " ADD ATTRIBUTE owner_blocker text, ADD ATTRIBUTE related_axes text[], ADD ATTRIBUTE proof_source text"
        ),
    ]
