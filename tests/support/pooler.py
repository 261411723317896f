import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from tests.support import needs
from tests.support.postgres import Database

# One server connection, so that every client inherits whatever the last one left on it.
CONFIG = """
[databases]
* = host={server} user=postgres
[pgbouncer]
unix_socket_dir = {folder}
listen_port = 5432
auth_type = any
pool_mode = transaction
default_pool_size = 1
ignore_startup_parameters = options
"""


class Pooler:
    def __init__(self, folder):
        self.socket_dir = str(folder)


@pytest.fixture
def pooled(db):
    """The test's database, through a PgBouncer of its own in transaction mode."""
    program, folder = needs.program("pgbouncer"), Path(tempfile.mkdtemp(prefix="axis-pool-"))
    (folder / "pool.ini").write_text(CONFIG.format(server=db.server.socket_dir, folder=folder))
    # PgBouncer refuses to run as root, so it runs as whoever runs the test's server.
    owner = (db.server.folder / "data").stat().st_uid
    shutil.chown(folder, owner)
    with subprocess.Popen([program, "-q", folder / "pool.ini"], user=owner) as process:
        try:
            while not (folder / ".s.PGSQL.5432").exists():
                assert process.poll() is None
                time.sleep(0.02)
            database = Database(Pooler(folder), db.name)
            database.activate()
            yield database
        finally:
            db.activate()
            process.kill()
            shutil.rmtree(folder)
