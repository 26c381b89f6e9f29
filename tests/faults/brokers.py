"""The broker in CELERY_BROKER_URL, or an embedded one, which a test can take away."""

import select
import socket
import socketserver
import sqlite3
import threading
from contextlib import closing, contextmanager, suppress
from urllib.parse import urlsplit

from creditrules.celery import app

PORTS = {"redis": 6379, "amqp": 5672, "pyamqp": 5672}


class Broker:
    def purge(self):
        """Empty the queue, and say how many messages it had."""
        with app.connection_for_write() as connection:
            return connection.default_channel.queue_purge(app.conf.task_default_queue)


class Embedded(Broker):
    def __init__(self, folder):
        self.file = folder / "broker.sqlite3"
        self.url = f"sqla+sqlite:///{self.file}"

    @contextmanager
    def down(self):
        with closing(sqlite3.connect(self.file, timeout=60)) as connection:
            connection.execute("BEGIN EXCLUSIVE")
            yield

    def stored_messages(self):
        with closing(sqlite3.connect(self.file, timeout=60)) as connection:
            return connection.execute("SELECT count(*) FROM kombu_message").fetchone()[0]

    def close(self):
        pass


class Relayed(Broker):
    """A shared server is never stopped: it is reached through a relay, which hangs up."""

    def __init__(self, url):
        parts = urlsplit(url)
        self._server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), self._relay)
        self._server.daemon_threads = True
        self._address = (parts.hostname, parts.port or PORTS[parts.scheme])
        self._up = True
        user = "".join(parts.netloc.rpartition("@")[:2])
        self.url = parts._replace(
            netloc=f"{user}127.0.0.1:{self._server.server_address[1]}"
        ).geturl()
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()

    def _relay(self, client, *_arguments):
        with suppress(OSError), socket.create_connection(self._address) as server:
            other = {client: server, server: client}
            for end in other:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while self._up:
                for end in select.select(list(other), [], [], 0.05)[0]:
                    if not (self._up and (data := end.recv(65536))):
                        return
                    other[end].sendall(data)

    @contextmanager
    def down(self):
        self._up = False
        try:
            yield
        finally:
            self._up = True

    def close(self):
        with app.connection_for_write() as connection:
            queue = app.amqp.queues[app.conf.task_default_queue](connection.default_channel)
            queue.declare()
            queue.delete()
            queue.exchange.delete()
        self._up = False
        self._server.shutdown()
        self._server.server_close()
