"""The entry point of `axis-console` and `manage.py`."""

import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line


def main() -> None:
    # Not setdefault: an installed console must not pick up another Django project's settings.
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    try:
        __import__("config.settings")
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(f"Error: {error}")
