"""The baseline: stock Django, its admin and django-simple-history, used as their documentation shows."""
