"""Calls the HTTP API with the caller's token, and words what goes wrong for the model that asked."""

from typing import Any
from urllib.parse import quote

import requests
from mcp.server.mcpserver.exceptions import ToolError

TIMEOUT_SECONDS = 60

Reply = dict[str, Any]


class ApiClient:
    """A path is given in parts. Each is escaped, so a code cannot lead to another endpoint."""

    def __init__(self, console_url: str, token: str) -> None:
        self.root = console_url.rstrip("/") + "/api/v1/"
        self.token = token

    def get(self, *path: str, **query: Any) -> Reply:
        return self._call("GET", path, params={name: value for name, value in query.items() if value is not None})

    def post(self, *path: str, **body: Any) -> Reply:
        return self._call("POST", path, json=body)

    def _call(self, method: str, path: tuple[str, ...], **options: Any) -> Reply:
        if bad := [part for part in path if part in {"", ".", ".."}]:
            raise ToolError(f"“{bad[0]}” is not a code.")
        url = self.root + "/".join(quote(part, safe="") for part in path)
        try:
            reply = requests.request(
                method, url, auth=self._sign, timeout=TIMEOUT_SECONDS, allow_redirects=False, **options
            )
        except requests.RequestException as error:
            raise ToolError(f"The console at {self.root} did not answer ({type(error).__name__}).") from error
        if reply.is_redirect:
            raise ToolError(f"{url} redirects to {reply.headers['Location']}. Set CONSOLE_URL to the final address.")
        try:
            body: Reply = reply.json()
        except ValueError:
            raise ToolError(f"{url} answered {reply.status_code}, and not in JSON. Check CONSOLE_URL.") from None
        if not reply.ok:
            further = [f"{error['field']}: {error['message']}" for error in body.get("errors", [])[1:]]
            raise ToolError("\n".join([f"{reply.status_code}: {body.get('detail')}", *further]))
        return body

    def _sign(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        """As `auth`, not as a header, which an entry in the user's .netrc would replace."""
        request.headers["Authorization"] = f"Bearer {self.token}"
        return request
