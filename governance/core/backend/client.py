from typing import Any

from django.db.backends.postgresql import client

from governance.core import embedded


class DatabaseClient(client.DatabaseClient):
    """`dbshell` also reaches the embedded database, with that server's own psql."""

    @classmethod
    def settings_to_cmd_args_env(cls, settings_dict: Any, parameters: Any) -> Any:
        if not (folder := settings_dict.get("EMBEDDED_DIR")):
            return super().settings_to_cmd_args_env(settings_dict, parameters)
        address = {name.upper(): value for name, value in embedded.start(folder).items()}
        (_psql, *arguments), variables = super().settings_to_cmd_args_env(settings_dict | address, parameters)
        return [str(embedded.program(folder, "psql")), *arguments], variables
