"""Turns environment variables into the database and key settings."""

import os
import re
import secrets
import tempfile
from pathlib import Path
from typing import Any

import environ
import platformdirs
from django.core.exceptions import ImproperlyConfigured


class Env(environ.Env):
    def get_value(self, var: Any, cast: Any = None, default: Any = environ.Env.NOTSET, **options: Any) -> Any:
        """Takes a value as it stands. The library reads one that starts with $ as the name of another variable."""
        if var not in os.environ:
            return super().get_value(var, cast, default, **options)
        try:
            return self.parse_value(os.environ[var], cast)
        except ValueError:
            raise ImproperlyConfigured(f"{var} must be a number, not {os.environ[var]!r}.") from None


env = Env()


def daily_hour() -> int | None:
    text = env.str("CONSOLE_DAILY_HOUR", "").strip() or "3"
    if text == "off":
        return None
    if not (text.isdecimal() and int(text) < 24):
        raise ImproperlyConfigured(f"CONSOLE_DAILY_HOUR must be an hour from 0 to 23, or off, not {text!r}.")
    return int(text)


def sub_path() -> str:
    """Such as "/console", or empty."""
    path = env.str("SCRIPT_NAME", "").strip("/")
    if not re.fullmatch(r"[\w.~/-]*", path, re.ASCII):
        raise ImproperlyConfigured("SCRIPT_NAME must be a plain path, such as /console.")
    return f"/{path}" if path else ""


def data_dir() -> Path:
    if chosen := os.environ.get("CONSOLE_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    # As root, the embedded server opens every parent folder for reading, so stay out of the home folder.
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        return Path("/var/lib/axis-console")
    return platformdirs.user_data_path("axis-console")


def database(url: str, folder: Path) -> dict[str, Any]:
    """The database that `url` names or, with no URL, the embedded one in `folder`."""
    settings: dict[str, Any]
    if not url:
        settings = {"NAME": "postgres", "USER": "postgres", "EMBEDDED_DIR": folder / "postgres"}
    elif url.partition("://")[0] in {"postgres", "postgresql"}:
        try:
            settings = env.db_url_config(url)
        except ValueError as error:
            raise ImproperlyConfigured("DATABASE_URL is not a valid URL.") from error
    else:
        raise ImproperlyConfigured("DATABASE_URL must start with postgresql://. Only PostgreSQL is supported.")
    options: dict[str, Any] = {"application_name": "axis-console", "connect_timeout": 4}
    # Without these, the kernel takes a quarter of an hour or more to notice that a server has gone.
    options |= {"keepalives_idle": 5, "keepalives_interval": 2, "keepalives_count": 3, "tcp_user_timeout": 15_000}
    options |= settings.get("OPTIONS", {})
    # The pool gives up soon, since its pauses would outlast an outage. governance.core.backend.pooling asks again.
    patience = {"timeout": 0.25, "reconnect_timeout": 0}
    options["pool"] = {"min_size": 1, "max_size": env.int("CONSOLE_POOL_SIZE", 8), **patience}
    return settings | {
        "ENGINE": "governance.core.backend",
        "OPTIONS": options,
        # A cursor held across transactions breaks behind a pooler in transaction mode.
        "DISABLE_SERVER_SIDE_CURSORS": True,
    }


def mail(url: str) -> dict[str, Any]:
    """Django's EMAIL_ settings for `url`. With no URL, mail goes nowhere."""
    try:
        return dict(env.email_url_config(url or "dummymail://"))
    except (ValueError, ImproperlyConfigured) as error:
        raise ImproperlyConfigured("EMAIL_URL is not a mail URL, such as smtp+tls://user:password@host:587.") from error


def stored_secret_key(folder: Path) -> str:
    """The key kept beside the embedded database, made on first use."""
    path = folder / "secret_key"
    try:
        if not path.exists():
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                _link_unless_present(draft.name, path)
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot use the data folder {folder}: {error.strerror}. Set CONSOLE_DATA_DIR to a writable folder."
        ) from error


def _link_unless_present(source: str, target: Path) -> None:
    """Of two processes that start together, the first one's key wins and neither sees half a file."""
    try:
        os.link(source, target)
    except FileExistsError:
        return
