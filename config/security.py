"""Settings for sign-in and hardening."""

import re
from datetime import timedelta
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from config.environment import env, sub_path

FORCE_SCRIPT_NAME = sub_path() or None
# Other applications may share the host name.
SESSION_COOKIE_PATH = CSRF_COOKIE_PATH = LANGUAGE_COOKIE_PATH = f"{sub_path()}/"

# HTTPS is assumed. `governance.accounts.transport` relaxes that for a direct request on loopback.
CONSOLE_PROXY_COUNT = env.int("CONSOLE_PROXY_COUNT", 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if CONSOLE_PROXY_COUNT else None
SECURE_SSL_REDIRECT = True
SECURE_REDIRECT_EXEMPT = [f"^{re.escape(sub_path()[1:])}/?(healthz|metrics)$"]
SECURE_HSTS_SECONDS = env.int("CONSOLE_HSTS_SECONDS", 365 * 24 * 3600)
SECURE_HSTS_INCLUDE_SUBDOMAINS = True
SECURE_HSTS_PRELOAD = True
SESSION_COOKIE_SECURE = True
SESSION_COOKIE_AGE = env.int("CONSOLE_SESSION_HOURS", 12) * 3600
CSRF_COOKIE_SECURE = True
CSRF_FAILURE_VIEW = "governance.accounts.views.failures.csrf_failure"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"

LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
LOGOUT_REDIRECT_URL = "admin:login"
AUTHENTICATION_BACKENDS = [
    "governance.accounts.lockout.LockoutBackend",
    "django.contrib.auth.backends.ModelBackend",
    "governance.ui.permissions.AdminRoleBackend",
]
PASSWORD_RESET_TIMEOUT = 48 * 3600
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

# Used codes and rate limits are kept in the database, where every instance sees them.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "accounts_cacheentry",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

AXES_FAILURE_LIMIT = env.int("CONSOLE_LOCKOUT_FAILURES", 5)
AXES_COOLOFF_TIME = timedelta(minutes=env.int("CONSOLE_LOCKOUT_MINUTES", 15))
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_CALLABLE = "governance.accounts.lockout.locked_out"
AXES_USERNAME_FORM_FIELD = "username"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False

CONSOLE_TOTP_ROLES = [role.strip() for role in env.list("CONSOLE_TOTP_ROLES", default=[]) if role.strip()]
if _unknown := set(CONSOLE_TOTP_ROLES) - {"reviewer", "president", "admin", "auditor"}:
    raise ImproperlyConfigured(f"CONSOLE_TOTP_ROLES names {min(_unknown)!r}, which is not a role.")
MFA_TOTP_ISSUER = "Axis Console"
MFA_TOTP_TOLERANCE = 1
MFA_ALLOW_UNVERIFIED_EMAIL = True

OIDC_ISSUER = env.str("OIDC_ISSUER", "")
OIDC_NAME = env.str("OIDC_NAME", "SSO")
ACCOUNT_ADAPTER = "governance.accounts.oidc.AccountAdapter"
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_UNIQUE_EMAIL = False
SOCIALACCOUNT_ADAPTER = "governance.accounts.oidc.SocialAdapter"
SOCIALACCOUNT_QUERY_EMAIL = True
SOCIALACCOUNT_PROVIDERS = {}
_form_targets = ["'self'"]
if OIDC_ISSUER:
    _provider = {
        "provider_id": "sso",
        "name": OIDC_NAME,
        "client_id": env.str("OIDC_CLIENT_ID"),
        "secret": env.str("OIDC_CLIENT_SECRET"),
        "settings": {"server_url": OIDC_ISSUER.rstrip("/"), "oauth_pkce_enabled": True},
    }
    SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_provider]}}
    # The sign-in form redirects to the provider, which may redirect on to hosts of its own.
    _form_targets += ["https:", "{0.scheme}://{0.netloc}".format(urlsplit(OIDC_ISSUER))]

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
        "form-action": _form_targets,
    }
}
