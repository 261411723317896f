"""Settings. Each environment variable is described in docs/settings.md."""

import os
import secrets
import sys
import zoneinfo
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from config import environment
from config.environment import env
from config.security import *  # noqa: F403

BASE_DIR = Path(__file__).resolve().parent.parent
CONSOLE_DATA_DIR = environment.data_dir()
DATABASE_URL = os.environ.get("DATABASE_URL", "")
DATABASES = {"default": environment.database(DATABASE_URL, CONSOLE_DATA_DIR)}
CONSOLE_LOCK_WAIT_SECONDS = env.float("CONSOLE_LOCK_WAIT_SECONDS", 2.5)
CONSOLE_SILENCE_SECONDS = env.float("CONSOLE_SILENCE_SECONDS", 20)
CONSOLE_HEALTH_SECONDS = env.float("CONSOLE_HEALTH_SECONDS", 0.8)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Commands sign nothing, so they run with a throwaway key; `serve` refuses one.
SECRET_KEY = os.environ.get("SECRET_KEY", "")
SECRET_KEY_IS_THROWAWAY = bool(DATABASE_URL) and not SECRET_KEY
if not SECRET_KEY:
    SECRET_KEY = secrets.token_urlsafe(50) if DATABASE_URL else environment.stored_secret_key(CONSOLE_DATA_DIR)

DEBUG = False
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])

INSTALLED_APPS = [
    "governance.console",
    "governance.api",
    "governance.assurance",
    "governance.explorer",
    "governance.identity",
    "governance.intake",
    "governance.topics",
    "governance.uploads",
    "governance.review",
    "governance.registry",
    "governance.accounts",
    "governance.council",
    "governance.audit",
    "governance.host",
    "governance.jobs",
    "governance.ui",
    "governance.ui.apps.ConsoleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.forms",
    "django.contrib.postgres",
    "django_filters",
    "simple_history",
    "django_tasks",
    "django_tasks_db",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "axes",
    "csp",
]

MIDDLEWARE = [
    "governance.console.operations.middleware.observe",
    "governance.console.views.health.middleware",
    "governance.console.operations.waiting.WaitingMiddleware",
    "governance.accounts.transport.before_security",
    "django.middleware.security.SecurityMiddleware",
    "governance.accounts.transport.after_security",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "governance.console.operations.turns.middleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "governance.core.actors.web_channel_middleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "governance.accounts.session.middleware",
    "governance.accounts.unsent.middleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

# The wheel carries the templates inside this package, so that it adds no bare `templates` to site-packages.
PACKAGED_TEMPLATES = BASE_DIR / "config" / "templates"
TEMPLATE_DIR = PACKAGED_TEMPLATES if PACKAGED_TEMPLATES.is_dir() else BASE_DIR / "templates"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [TEMPLATE_DIR],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("vi", "Tiếng Việt")]
LOCALE_PATHS = [BASE_DIR / "governance" / "locale"]
FORMAT_MODULE_PATH = "config.formats"
USE_TZ = True
TIME_ZONE = os.environ.get("TIME_ZONE") or "UTC"
try:
    zoneinfo.ZoneInfo(TIME_ZONE)
except (zoneinfo.ZoneInfoNotFoundError, ValueError) as error:
    raise ImproperlyConfigured(f"TIME_ZONE {TIME_ZONE!r} is not a time zone, such as Asia/Ho_Chi_Minh.") from error

EMAIL_URL = os.environ.get("EMAIL_URL", "")
vars().update(environment.mail(EMAIL_URL))
EMAIL_TIMEOUT = 5
DEFAULT_FROM_EMAIL = os.environ.get("EMAIL_FROM") or "axis-console@localhost"
# Where people reach the console, for links in mail.
CONSOLE_URL = os.environ.get("CONSOLE_URL", "")

# Static files are served from the installed packages, so there is no collection step.
STATIC_URL = WHITENOISE_STATIC_PREFIX = "/static/"
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "config.sub_path.StaticStorage"},
}
WHITENOISE_USE_FINDERS = True
# The development server reads an edited script or stylesheet at once. Any other lists them at start.
WHITENOISE_AUTOREFRESH = sys.argv[1:2] == ["runserver"]

SIMPLE_HISTORY_REVERT_DISABLED = True
SIMPLE_HISTORY_DATE_INDEX = False
CONSOLE_HISTORY_VIEW = "governance.audit.views.history.history"
FORM_RENDERER = "governance.ui.forms.Renderer"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
# A little longer than the wait for a lock, so that a page reports a lock and does not take it for a lot of work.
CONSOLE_QUICK_SECONDS = env.float("CONSOLE_QUICK_SECONDS", CONSOLE_LOCK_WAIT_SECONDS + 0.5)
CONSOLE_DAILY_HOUR = environment.daily_hour()

CONSOLE_METRICS_TOKEN = env.str("CONSOLE_METRICS_TOKEN", "")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "governance.console.operations.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # The access line already gives each 4xx status.
        "django.request": {"level": "ERROR"},
        "governance": {"level": env.str("CONSOLE_LOG_LEVEL", "INFO").upper()},
        # It would announce every poll of the queue.
        "django_tasks": {"level": "WARNING"},
        # A command that cannot connect says so itself, in one sentence.
        "psycopg.pool": {"level": "ERROR"},
    },
}
