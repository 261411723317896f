from django.db import models

from governance.review.models import Assignment


class Shelf(models.Model):
    name = models.CharField(max_length=50)

    class Meta:
        app_label = "notebook"
        verbose_name_plural = "shelves"

    def __str__(self):
        return self.name


class Memo(models.Model):
    title = models.CharField(max_length=50)
    shelf = models.ForeignKey(Shelf, models.CASCADE)
    due = models.DateField(null=True, blank=True)
    done = models.BooleanField(default=False)

    class Meta:
        app_label = "notebook"

    def __str__(self):
        return self.title


class Shortcut(Assignment):
    """A way at the assignments from an app of one's own."""

    class Meta:
        app_label = "notebook"
        proxy = True
