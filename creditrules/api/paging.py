"""Lists come in numbered pages."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from django.db.models import QuerySet
from django.http import Http404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from creditrules.api.fields import Input, Output, positive

USUAL_SIZE, LARGEST_SIZE = 100, 1000


class PageQuery(Input):
    page = positive(default=1)
    page_size = positive(default=USUAL_SIZE, max_value=LARGEST_SIZE)


@dataclass(frozen=True)
class Slice:
    """One page's rows, from a query that does its own paging."""

    rows: list[Any]
    count: int


@dataclass(frozen=True)
class Window:
    number: int = 1
    size: int = USUAL_SIZE

    @classmethod
    def taken_from(cls, query: dict[str, Any]) -> Self:
        return cls(query.pop("page", 1), query.pop("page_size", USUAL_SIZE))

    def cut(self, found: Any) -> Slice:
        start = (self.number - 1) * self.size
        if not isinstance(found, Slice):
            count = found.count() if isinstance(found, QuerySet) else len(found)
            found = Slice(list(found[start : start + self.size]), count)
        if start and start >= found.count:
            raise Http404(f"There is no page {self.number}: the list has {found.count} rows.")
        return Slice(found.rows, found.count)

    def page(self, request: Request, found: Any) -> dict[str, Any]:
        def address(number: int) -> str:
            return replace_query_param(request.build_absolute_uri(), "page", number)

        part = self.cut(found)
        return {
            "count": part.count,
            "next": address(self.number + 1) if self.number * self.size < part.count else None,
            "previous": address(self.number - 1) if self.number > 1 else None,
            "results": part.rows,
        }


@cache
def page_of(row: type[Output]) -> type[Output]:
    fields = {
        "count": serializers.IntegerField(),
        "next": serializers.URLField(allow_null=True),
        "previous": serializers.URLField(allow_null=True),
        "results": row(many=True),
    }
    return type(row.__name__.removesuffix("Serializer") + "Page", (Output,), fields)
