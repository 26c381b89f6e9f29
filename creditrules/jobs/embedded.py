"""The embedded broker's channel. Only a worker on that broker loads it, and SQLAlchemy with it."""

from queue import Empty
from typing import Any

from kombu.transport.sqlalchemy import Channel

_WAITING = "SELECT 1 FROM kombu_message WHERE visible LIMIT 1"


class PeekingChannel(Channel):
    """Kombu takes the write lock at every poll, and nearly every poll finds nothing."""

    def _get(self, queue: str) -> Any:  # type: ignore[override]  # As in Channel.
        engine, _ = self._open()
        with engine.connect() as connection:
            if connection.exec_driver_sql(_WAITING).first() is None:
                raise Empty
        return super()._get(queue)
