"""A proxy in front of a test's database that can fall silent, as one does after a failover."""

import select
import socket
import tempfile
import threading
from contextlib import contextmanager, suppress

from tests.support.postgres import Database

SOCKET = ".s.PGSQL.5432"


class Proxy:
    def __init__(self, database, folder):
        self.database = Database(database.server, database.name, socket_dir=folder)
        self.target, self.peers, self.silent = f"{database.socket_dir}/{SOCKET}", {}, []
        self.swallow_new, self.silence_at, self.running = False, None, True
        self.listener = socket.create_server(f"{folder}/{SOCKET}", family=socket.AF_UNIX)

    def silence(self):
        """The open connections stay open, and nothing passes through them again."""
        peers, self.peers = self.peers, {}
        self.silent += peers

    def run(self):
        while self.running:
            for ready in select.select([self.listener, *self.peers], [], [], 0.02)[0]:
                with suppress(OSError, KeyError):
                    self._accept() if ready is self.listener else self._relay(ready)
        for end in (self.listener, *self.peers, *self.silent):
            end.close()

    def _accept(self):
        client, _address = self.listener.accept()
        if self.swallow_new:
            self.silent.append(client)
            return
        server = socket.socket(socket.AF_UNIX)
        server.connect(self.target)
        self.peers |= {client: server, server: client}

    def _relay(self, source):
        peer, data = self.peers[source], source.recv(65536)
        if self.silence_at and self.silence_at in data:
            self.silence_at = None
            self.silence()
        elif data:
            peer.sendall(data)
        else:
            for end in (source, peer):
                del self.peers[end]
                end.close()


@contextmanager
def proxied(database):
    """Points Django at the proxy. With `silence_at`, it falls silent when those bytes are sent."""
    with tempfile.TemporaryDirectory() as folder:
        proxy = Proxy(database, folder)
        thread = threading.Thread(target=proxy.run, daemon=True)
        thread.start()
        proxy.database.activate()
        try:
            yield proxy
        finally:
            proxy.running = False
            thread.join()
            database.activate()
