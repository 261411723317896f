"""Rules that exist keep their behaviour, so the column is added with that value and then given its real default."""

from typing import Any

from django.db import migrations, models


def returns_when(default: str, **options: Any) -> models.TextField:
    return models.TextField(
        choices=[("text", "When the text changes"), ("proposal", "When the proposal changes")],
        default=default,
        help_text="If it is proposed again: only once the entity's text has changed, or with any new score or evidence.",
        verbose_name="a rejected candidate returns",
        **options,
    )


class Migration(migrations.Migration):
    dependencies = [("registry", "0003_ownership")]

    operations = [
        migrations.AddField("coveragerule", "returns_when", returns_when("proposal")),
        migrations.AlterField("coveragerule", "returns_when", returns_when("text", db_default="text")),
        migrations.AddField("historicalcoveragerule", "returns_when", returns_when("proposal", null=True)),
        migrations.AlterField("historicalcoveragerule", "returns_when", returns_when("text", null=True)),
    ]
