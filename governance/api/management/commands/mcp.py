import os
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal


class Command(ConsoleCommand):
    help = gettext_lazy("Serves the agents' API as MCP tools on standard input and output.")
    needs_database = False

    def handle(self, *args: Any, **options: Any) -> None:
        token = os.environ.get("CONSOLE_TOKEN", "").strip()
        if not settings.CONSOLE_URL.startswith(("http://", "https://")):
            raise Refusal(_("Set CONSOLE_URL to the console's address, such as http://127.0.0.1:8000."))
        if not (token and token.isascii() and token.isprintable()):
            raise Refusal(_("Set CONSOLE_TOKEN to an agent's token. `axis-console add_token` makes one."))
        # Imported late: the SDK would add a second to the list of commands.
        from governance.api.mcp.client import ApiClient
        from governance.api.mcp.tools import build_server

        build_server(ApiClient(settings.CONSOLE_URL, token)).run("stdio")
