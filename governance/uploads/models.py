from django.db import models


class ColumnChoice(models.Model):
    """How someone last mapped the columns of one kind of upload. `signature` stands for the file's headers."""

    user_id = models.IntegerField()
    kind = models.TextField()
    signature = models.TextField()
    fields_by_header = models.JSONField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="uploads_one_choice", fields=["user_id", "kind", "signature"])]
