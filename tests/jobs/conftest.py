import threading

import pytest

from governance.jobs import kinds, worker
from governance.jobs.services import running
from tests.jobs.support import CLOSE_GATE, TABLE, Note


@pytest.fixture
def note(db, monkeypatch):
    monkeypatch.setitem(kinds.KINDS, Note.name, Note())
    db.execute(TABLE)
    return Note


@pytest.fixture
def gate(db):
    """A connection that keeps every `Note` from finishing."""
    with db.connect() as keeper:
        keeper.execute(CLOSE_GATE)
        yield keeper


@pytest.fixture
def working(db):
    """A worker in this process."""
    stop = threading.Event()
    thread = threading.Thread(target=worker.work, kwargs={"keep_going": lambda: not stop.is_set()})
    thread.start()
    yield
    stop.set()
    thread.join()
    running.stopping.clear()
