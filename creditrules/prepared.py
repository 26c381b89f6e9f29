"""Frequent queries whose SQL is written once: the ORM takes longer to write it than to run it.

Only the SQL is kept. Every call reads the database.
"""

from collections.abc import Callable
from copy import copy
from datetime import datetime
from functools import cache, wraps
from itertools import count, islice
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, Model, QuerySet

P = ParamSpec("P")
M = TypeVar("M", bound=Model)
R = TypeVar("R")

LONGEST_LIST = 8
LARGEST_KEY = 2**31 - 1


class _Slot(Expression):
    """Stands for a value while the SQL is written."""

    def __init__(self, place: int) -> None:
        super().__init__(Field())
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)


def prepared(build: Callable[P, "QuerySet[M, R]"]) -> Callable[P, list[R]]:
    """Make a function that builds a query set give its rows.

    It must use its arguments only as the values of filters, and read nothing else that changes,
    such as the clock. They are keys, text, times or lists of these, each of its column's type.
    A list of foreign keys needs `owner__pk__in`, since `owner__in` fails.
    """

    @cache
    def write(vendor: str, lengths: tuple[int | None, ...]) -> tuple[Any, Any, str, Any]:
        slots = map(_Slot, count())
        blanks: Any = [next(slots) if n is None else list(islice(slots, n)) for n in lengths]
        template = build(*blanks)  # type: ignore[call-arg]
        compiler = template.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, parameters = compiler.as_sql()
        return template, compiler, sql, parameters

    @wraps(build)
    def read(*arguments: P.args, **named: P.kwargs) -> list[R]:
        lengths = tuple(len(each) if isinstance(each, list) else None for each in arguments)
        values = [v for each in arguments for v in (each if isinstance(each, list) else [each])]
        if named or _is_unusual(lengths, values):
            return list(build(*arguments, **named))
        connection = connections[DEFAULT_DB_ALIAS]
        template, written, sql, parameters = write(connection.vendor, lengths)
        adapt = connection.ops.adapt_datetimefield_value
        values = [adapt(value) if isinstance(value, datetime) else value for value in values]
        filled = tuple(values[p.place] if isinstance(p, _Slot) else p for p in parameters)
        # Copies, since threads share what was written and each has its own connection.
        compiler, rows = copy(written), template.all()
        compiler.connection, compiler.as_sql = connection, lambda: (sql, filled)
        rows.query.get_compiler = lambda *_arguments, **_named: compiler
        return list(rows)

    return read


def _is_unusual(lengths: tuple[int | None, ...], values: list[Any]) -> bool:
    """The ORM writes other SQL for these, or would write too many variants to keep."""
    return any(n == 0 or n > LONGEST_LIST for n in lengths if n is not None) or any(
        value is None or (isinstance(value, int) and abs(value) > LARGEST_KEY) for value in values
    )
