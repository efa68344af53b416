"""A loopback TCP relay in front of the tests' PostgreSQL, which can lose its connections."""

import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

from sqlalchemy import make_url

_COMMIT = b"COMMIT\x00"


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, database_url):
        super().__init__(("127.0.0.1", 0), _Connection)
        url = make_url(database_url)
        self.upstream = (url.host or "127.0.0.1", url.port or 5432)
        # In clear text, so that a commit can be recognised.
        relayed = url.set(
            host="127.0.0.1", port=self.server_address[1], query={"sslmode": "disable"}
        )
        self.url = relayed.render_as_string(hide_password=False)
        self.is_up = True
        self.lose_next_commit = None
        """Of a write: its "request" on the way to the database, or its "reply" on the way back."""
        self.callers = set()

    def cut(self):
        self.is_up = False
        for caller in list(self.callers):
            with suppress(OSError):
                caller.shutdown(socket.SHUT_RDWR)

    def mend(self):
        self.is_up = True


class _Connection(socketserver.BaseRequestHandler):
    def handle(self):
        relay, caller = self.server, self.request
        relay.callers.add(caller)
        has_written = False
        with suppress(OSError), socket.create_connection(relay.upstream) as database:
            while relay.is_up:
                sender = select.select([caller, database], [], [])[0][0]
                data = sender.recv(2**16)
                if not data:
                    break
                has_written |= b"INSERT INTO" in data
                if has_written and sender is caller and _COMMIT in data and relay.lose_next_commit:
                    lost, relay.lose_next_commit = relay.lose_next_commit, None
                    if lost == "reply":
                        database.sendall(data)
                        database.recv(2**16)
                    break
                (database if sender is caller else caller).sendall(data)
        relay.callers.discard(caller)


@contextmanager
def relaying(database_url):
    with Relay(database_url) as relay:
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        try:
            yield relay
        finally:
            relay.cut()
            relay.shutdown()
