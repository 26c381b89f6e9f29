"""Whether any worker is running, so that pages can warn when jobs will wait."""

from functools import cache
from typing import Any

from django.db import connection
from django.db.models.functions import Now

from creditrules.jobs.models import Worker


def workers_alive() -> bool:
    with connection.cursor() as cursor:
        cursor.execute(*_alive_sql())
        return cursor.fetchone() is not None


@cache
def _alive_sql() -> tuple[str, tuple[Any, ...]]:
    """Written once, since every page asks. The time in it is the database's own."""
    return Worker.objects.filter(alive_until__gt=Now()).values("pk")[:1].query.sql_with_params()
