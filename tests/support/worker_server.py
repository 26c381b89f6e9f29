"""The process that the fault tests' workers are forked from: it has loaded what each would load."""

from importlib import import_module

import django
from kombu import Connection

from tests.support import forking


def _load():
    django.setup()
    from creditrules import hooks

    for name in ("creditrules.jobs.tasks", "creditrules.management.commands.worker"):
        import_module(name)
    for function in hooks.worker_preloads:
        function.load()
    # The embedded broker builds its classes at their first use. No worker sees this database.
    with Connection("sqla+sqlite:///:memory:") as connection:
        connection.default_channel.queue_declare("unused")


def main(address):
    forking.serve(address, _load)
