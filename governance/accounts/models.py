from django.conf import settings
from django.db import models


class Preference(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="preference")
    time_zone = models.CharField(max_length=100, blank=True)
    # A session works only while this is what it was at sign-in.
    session_generation = models.IntegerField(db_default=0, default=0)

    class Meta:
        default_permissions = ()


class CacheEntry(models.Model):
    """The table of Django's database cache, declared here so that a migration makes it."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    class Meta:
        default_permissions = ()
