"""What Celery's transports, above all the embedded broker, do not do for themselves."""

from typing import Any

from django.conf import settings
from django.core.files import locks

from creditrules.celery import app

POLL_SECONDS = 0.2


def is_embedded() -> bool:
    return str(app.conf.broker_url).startswith(("sqla+", "sqlalchemy+"))


def prepare() -> None:
    """Fit the broker for wake-ups, and make the embedded one's tables. Call as a worker starts."""
    if str(app.conf.broker_url).startswith("redis"):
        # If Redis went away during an acknowledgement, Celery would never listen again. A wake-up
        # may be lost, so it needs none.
        app.conf.broker_transport_options = {"ack_emulation": False}
    if not is_embedded():
        return
    from kombu.transport.sqlalchemy import Transport

    from creditrules.jobs.embedded import PeekingChannel

    Transport.Channel = PeekingChannel
    # As a transport option it would be handed to SQLAlchemy, which refuses it.
    Transport.polling_interval = POLL_SECONDS
    # Workers that start together would each make the tables, and all but one would crash.
    with (settings.HOME / "broker.lock").open("w") as file:
        locks.lock(file, locks.LOCK_EX)
        with app.connection_for_write() as connection:
            channel: Any = connection.default_channel
            channel.queue_declare(app.conf.task_default_queue)
            channel.session.close()


def prune() -> None:
    """Delete the messages that were delivered: the transport only hides them."""
    if is_embedded():
        with app.connection_for_write() as connection:
            channel: Any = connection.default_channel
            channel.session.query(channel.message_cls).filter_by(visible=False).delete()
            channel.session.commit()
