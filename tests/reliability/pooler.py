"""A PgBouncer of the test's own, in transaction mode, in front of a test's database."""

import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg

from tests.support import needs
from tests.support.postgres import Database
from tests.support.serving import free_port

CONFIG = """
[databases]
* = host={server}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = trust
auth_file = {folder}/users
pool_mode = transaction
default_pool_size = {size}
server_round_robin = 1
"""


class Pooled(Database):
    def __init__(self, database, port):
        super().__init__(database.server, database.name)
        self.port = port

    def url(self, user="postgres"):
        return f"postgresql://{user}@127.0.0.1:{self.port}/{self.name}"


@contextmanager
def pooling(database, *, size, users=("postgres",)):
    """Gives the database as seen through `size` server connections for each user."""
    program, pooled = needs.program("pgbouncer"), Pooled(database, free_port())
    with tempfile.TemporaryDirectory(prefix="axis-pool-") as name:
        folder, settings = Path(name), {"server": database.server.socket_dir, "port": pooled.port, "size": size}
        (folder / "users").write_text("".join(f'"{user}" ""\n' for user in users))
        (folder / "pool.ini").write_text(CONFIG.format(folder=folder, **settings))
        # PgBouncer refuses to run as root, so it runs as whoever runs the test's server.
        owner = (database.server.folder / "data").stat().st_uid
        shutil.chown(folder, owner)
        with subprocess.Popen([program, "-q", folder / "pool.ini"], user=owner) as process:
            try:
                while not _answers(pooled, users[0]):
                    assert process.poll() is None, "PgBouncer did not start."
                    time.sleep(0.02)
                yield pooled
            finally:
                process.kill()


def _answers(pooled, user):
    with suppress(psycopg.OperationalError), pooled.connect(user):
        return True
    return False
