"""The product's settings, kept away from any real database. Fixtures point Django at one of their own."""

import os

os.environ["DATABASE_URL"] = "postgresql://postgres@%2Fnonexistent/unset"
os.environ["SECRET_KEY"] = "for-tests-only-" + "k7Qw9zX2" * 6
os.environ["ALLOWED_HOSTS"] = "testserver,localhost,127.0.0.1"
os.environ["TIME_ZONE"] = "UTC"
os.environ["EMAIL_URL"] = ""
# A busy machine must not turn small work into a job, nor start a scan behind a test's back.
os.environ["CONSOLE_QUICK_SECONDS"] = "120"
os.environ["CONSOLE_DAILY_HOUR"] = "off"

from config.settings import *  # noqa: F403

PASSWORD_HASHERS = ["tests.support.hashers.QuickHasher"]
