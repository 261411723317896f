import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from django.db import connection

from governance.review.models import Assignment
from governance.review.services import approve
from tests.audit.support import problems, propose_by_sql
from tests.support import needs
from tests.support.factories import candidate, unit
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


def test_behind_a_pooler_no_client_inherits_anothers_attribution_or_settings(reviewer, pooled):
    approve(actor=reviewer, ids=[candidate().pk], reason="Mine")
    assert problems() == []
    with pooled.connect() as other, connection.cursor() as console:
        backend = "SELECT pg_backend_pid()"
        assert other.execute(backend).fetchone() == console.execute(backend).fetchone()
        assert other.execute("SHOW enable_seqscan").fetchone() == ("on",)
        propose_by_sql(other, number=2)

    record = Assignment.history.get(entity_code=unit(2))
    assert (record.history_actor, record.history_channel, record.history_change_reason) == ("postgres", "sql", None)
    assert problems() == []
