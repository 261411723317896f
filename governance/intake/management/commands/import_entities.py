from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.intake.management.importing import ImportCommand
from governance.intake.services.entities import Registered, import_entities


class Command(ImportCommand):
    help = gettext_lazy(
        "Registers the things to be labelled, on a host that `setup --standalone` created. It can be repeated."
    )

    def run_import(self, options: dict[str, Any], **reading: Any) -> Registered:
        return import_entities(**reading)

    def summary(self, done: Registered) -> list[str]:
        return [_("%(added)d added, %(updated)d updated, %(unchanged)d unchanged.") % vars(done)]
