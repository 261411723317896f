import io
import os
import subprocess
import sys

from django.core.management import call_command

from tests.support.needs import ROOT

OURS_ALONE = {"DATABASE_URL", "DJANGO_ALLOW_ASYNC_UNSAFE"}


def environment(database=None, user="postgres", **variables):
    """For a process of the product's own, on a test's database."""
    inherited = {name: value for name, value in os.environ.items() if name not in OURS_ALONE}
    return inherited | ({"DATABASE_URL": database.url(user)} if database else {}) | variables


def run(*arguments):
    """A command's output. It runs in this process, as the role that the database was activated with."""
    call_command(*map(str, arguments), stdout=(output := io.StringIO()))
    return output.getvalue()


def manage(database, *arguments, user="postgres", check=True, **variables):
    """Runs a command in a process of its own, as an operator would. `run` is quicker."""
    done = subprocess.run(
        [sys.executable, ROOT / "manage.py", *map(str, arguments)],
        env=environment(database, user, **variables),
        capture_output=True,
        text=True,
        stdin=subprocess.DEVNULL,
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert not check or done.returncode == 0, done.stderr
    return done
