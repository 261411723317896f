"""A PgBouncer of the test's own, in transaction mode, in front of a test's database."""

import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support import needs
from tests.support.postgres import Database

CONFIG = """
[databases]
* = host={server}
[pgbouncer]
unix_socket_dir = {folder}
listen_port = 5432
auth_type = trust
auth_file = {folder}/users
pool_mode = transaction
default_pool_size = {size}
server_round_robin = 1
"""


@contextmanager
def pooling(database, *, size, users=("postgres",)):
    """Gives the database as seen through `size` server connections for each user."""
    program = needs.program("pgbouncer")
    with tempfile.TemporaryDirectory(prefix="axis-pool-") as name:
        folder = Path(name)
        (folder / "users").write_text("".join(f'"{user}" ""\n' for user in users))
        (folder / "pool.ini").write_text(CONFIG.format(server=database.socket_dir, folder=folder, size=size))
        # PgBouncer refuses to run as root, so it runs as whoever runs the test's server.
        owner = (database.server.folder / "data").stat().st_uid
        shutil.chown(folder, owner)
        with subprocess.Popen([program, "-q", folder / "pool.ini"], user=owner) as process:
            try:
                while not (folder / ".s.PGSQL.5432").exists():
                    assert process.poll() is None, "PgBouncer did not start."
                    time.sleep(0.02)
                yield Database(database.server, database.name, socket_dir=name)
            finally:
                process.kill()


@pytest.fixture
def pooled(db):
    """Points Django at one server connection, so that every client inherits whatever the last one left on it."""
    with pooling(db, size=1) as database:
        database.activate()
        yield database
        db.activate()
