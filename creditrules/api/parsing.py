"""Reading a request's JSON, and refusing what could be read in two ways or not be stored."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from typing import IO, Any

from rest_framework import parsers
from rest_framework.exceptions import APIException, ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

LARGEST_BODY = 32 * 2**20
DEEPEST = 64
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class TooLarge(APIException):
    status_code = 413
    default_detail = f"A JSON body may have up to {LARGEST_BODY // 2**20} MB. Upload a file."


class AlwaysJSON(DefaultContentNegotiation):
    """`Accept: text/csv` on a download must not be refused for want of a CSV renderer."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class JSONParser(parsers.BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = stream.read(LARGEST_BODY + 1)
        if len(body) > LARGEST_BODY:
            raise TooLarge
        try:
            data = json.loads(body, object_pairs_hook=_once_each)
            _check(data, 0)
        except (ValueError, RecursionError) as error:
            raise ParseError(f"The body is not valid JSON: {error}") from None
        return data


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for name, value in pairs:
        if name in data:
            raise ValueError(f"{name!a} is given twice.")
        data[name] = value
    return data


def _check(value: object, depth: int) -> None:
    if isinstance(value, float):
        if not math.isfinite(value):
            raise ValueError("a number is not finite.")
    elif isinstance(value, str):
        if _UNSTORABLE.search(value):
            raise ValueError("a text holds a zero byte or half of a character.")
    elif isinstance(value, dict | list):
        if depth > DEEPEST:
            raise ValueError("it is nested too deeply.")
        for each in (*value, *value.values()) if isinstance(value, dict) else value:
            _check(each, depth + 1)
