"""Provenance is not part of what makes two proposals the same, so nothing compares it without its date."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("review", "0006_support")]

    operations = [migrations.RunSQL("DROP FUNCTION IF EXISTS governance.undated(jsonb)")]
