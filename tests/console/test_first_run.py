"""The embedded database and `make`, on machines unlike the developer's."""

import signal
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support import needs
from tests.support.commands import environment, manage
from tests.support.concurrency import wait_until
from tests.support.needs import ROOT


@pytest.fixture
def folder():
    """Not under pytest's own folder: as root, the embedded server opens its parents for reading."""
    with tempfile.TemporaryDirectory(prefix="axis-first-") as name:
        yield Path(name)


def ask(data, question, **variables):
    return manage(None, "dbshell", "--", "-XAtc", question, CONSOLE_DATA_DIR=str(data), **variables).stdout.strip()


def waiting_command(data):
    """A command that has the embedded server running, and is in the middle of a statement."""
    code = "from governance.core.sql import value; print(value('SELECT 1'), flush=True); value('SELECT pg_sleep(300)')"
    command = [sys.executable, ROOT / "manage.py", "shell", "-v0", "-c", code]
    process = subprocess.Popen(command, env=environment(CONSOLE_DATA_DIR=str(data)), stdout=subprocess.PIPE)
    assert process.stdout.readline()
    return process


def test_it_starts_in_any_folder_under_any_locale_keeps_its_socket_private_and_stops(folder):
    data = folder / "Application Support" / ('Đức\'s "$HOME", ' + "long" * 25)
    lock_file = data / "postgres" / "postmaster.pid"

    assert ask(data, "SHOW server_encoding", LANG="xx_XX.UTF-8", LC_ALL="xx_XX.UTF-8") == "UTF8"
    assert not lock_file.exists()

    with waiting_command(data) as command:
        socket_folder = Path(lock_file.read_text().splitlines()[4])
        mode = stat.S_IMODE(socket_folder.stat().st_mode)
        command.send_signal(signal.SIGTERM)
    assert (mode, command.returncode) == (0o700, 128 + signal.SIGTERM)
    assert (lock_file.exists(), socket_folder.exists()) == (False, False)


def test_a_signal_during_the_first_start_or_a_killed_command_leaves_no_server_behind(folder):
    lock_file = folder / "postgres" / "postmaster.pid"
    command = [sys.executable, ROOT / "manage.py", "setup", "--standalone"]
    with subprocess.Popen(command, env=environment(CONSOLE_DATA_DIR=str(folder))) as first:
        wait_until((folder / "postgres" / "PG_VERSION").exists)
        first.send_signal(signal.SIGTERM)
    assert (first.returncode, lock_file.exists()) == (128 + signal.SIGTERM, False)

    with waiting_command(folder) as killed:
        killed.kill()
    assert lock_file.exists()
    assert ask(folder, "SHOW listen_addresses") == ""
    assert not lock_file.exists()


def test_make_refuses_an_old_python_before_it_builds_anything(tmp_path):
    old = tmp_path / "python3.9"
    pretend = "import sys; sys.version_info = (3, 9, 6); exec(sys.argv[1])"
    old.write_text(f'#!/bin/sh\n[ "$1" = -c ] && exec {sys.executable} -c "{pretend}" "$2"\necho Python 3.9.6\n')
    old.chmod(0o755)
    (tmp_path / "requirements.txt").touch()
    command = [needs.program("make"), "-f", ROOT / "Makefile", "demo", f"PYTHON={old}"]

    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert done.returncode
    assert "needs Python 3.11 or later" in done.stderr
    assert "Python 3.9.6" in done.stderr
    assert not (tmp_path / ".venv").exists()
