"""The rows that a new installation starts with."""

import json
from importlib import resources

from governance.explorer.models import AllowedSource, Purpose, Settings


def install() -> int:
    """Adds what is missing, inside the caller's recording, and returns how many rows that was."""
    rows = json.loads(resources.files(__package__).joinpath("defaults.json").read_text("utf-8"))
    added = [Settings.objects.get_or_create(defaults=rows["settings"])[1]]
    added += [AllowedSource.objects.get_or_create(purpose=Purpose.SOURCE, name=name)[1] for name in rows["sources"]]
    return sum(added)
