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
# Nor must it make a request give up. The tests of these limits set their own.
os.environ["CONSOLE_LOCK_WAIT_SECONDS"] = "60"
os.environ["CONSOLE_SILENCE_SECONDS"] = "300"
os.environ["CONSOLE_HEALTH_SECONDS"] = "30"

from config.settings import *  # noqa: F403

PASSWORD_HASHERS = ["tests.support.hashers.QuickHasher"]
