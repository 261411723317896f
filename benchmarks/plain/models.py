from django.contrib.postgres.fields import DateTimeRangeField
from django.db import models
from simple_history.models import HistoricalRecords


class Axis(models.Model):
    axis_code = models.TextField(primary_key=True)

    class Meta:
        managed = False
        db_table = "axis_registry"

    def __str__(self) -> str:
        return self.axis_code


class Topic(models.Model):
    code = models.TextField(unique=True)
    name = models.TextField()

    class Meta:
        managed = False
        db_table = "taxonomy"

    def __str__(self) -> str:
        return self.name


class Assignment(models.Model):
    id = models.UUIDField(primary_key=True)
    axis = models.ForeignKey(Axis, models.DO_NOTHING, db_column="axis_code")
    entity_kind = models.TextField()
    entity_collection = models.TextField()
    entity_code = models.TextField()
    node = models.ForeignKey(Topic, models.DO_NOTHING, db_column="node_ref", to_field="code")
    zone = models.TextField(choices=[(zone, zone) for zone in ("candidate", "approved", "quarantine")])
    status = models.TextField(choices=[(status, status) for status in ("active", "superseded", "retracted")])
    match_score = models.DecimalField(max_digits=5, decimal_places=4, null=True)
    confidence = models.DecimalField(max_digits=5, decimal_places=4, null=True)
    evidence = models.JSONField(null=True)
    provenance = models.JSONField(null=True)
    assigned_by = models.TextField()
    review_decision_ref = models.TextField(null=True)
    valid_time = DateTimeRangeField()
    revision = models.IntegerField()
    created_by = models.TextField()
    created_at = models.DateTimeField()
    history = HistoricalRecords()

    class Meta:
        managed = False
        db_table = "axis_assignment"


class Label(models.Model):
    entity_code = models.TextField()
    label_code = models.TextField()
    assigned_by = models.TextField()
    assigned_at = models.DateTimeField()
    history = HistoricalRecords()

    class Meta:
        managed = False
        db_table = "entity_labels"
