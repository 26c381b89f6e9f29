from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from creditrules.errors import Refusal
from creditrules.rulebases.models import RuleBase
from creditrules.ui import commands
from scoring import builtin

_START_LOCK = 0x73746172


class Command(commands.Command):
    help = "Migrate the database, and load the built-in rule bases that it lacks."

    def handle(self, *args: Any, **options: Any) -> None:
        with one_at_a_time():
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                call_command("migrate", verbosity=0, skip_checks=True)
            # The services bring the numerical libraries, which many commands never need.
            if _lacks_builtins():
                from creditrules.rulebases.services import load_builtins

                load_builtins()


def _lacks_builtins() -> bool:
    shipped = builtin.slugs()
    return RuleBase.objects.filter(slug__in=shipped).count() < len(shipped)


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """A web server and its workers may all start at once, on one machine or several."""
    if connection.vendor != "postgresql":
        with (settings.HOME / "start.lock").open("w") as file:
            locks.lock(file, locks.LOCK_EX)
            yield
        return
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise Refusal(f"The database in DATABASE_URL does not answer: {error}") from None
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_START_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_START_LOCK])
