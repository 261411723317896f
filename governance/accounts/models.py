from django.conf import settings
from django.db import models


class Preference(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="preference")
    time_zone = models.CharField(max_length=100, blank=True)

    class Meta:
        default_permissions = ()


class CacheEntry(models.Model):
    """The table of Django's database cache, declared here so that a migration makes it."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    class Meta:
        default_permissions = ()
