"""Where the apps put what waits for a user. They register in their `AppConfig.ready()`."""

from collections.abc import Callable

from django.http import HttpRequest

Panel = Callable[[HttpRequest], str | None]


class Panels:
    def __init__(self) -> None:
        self._orders: dict[Panel, int] = {}

    def register(self, panel: Panel, order: int = 50) -> Panel:
        self._orders[panel] = order
        return panel

    def render(self, request: HttpRequest) -> list[str]:
        ordered = sorted(self._orders, key=self._orders.__getitem__)
        return [html for panel in ordered if (html := panel(request))]


panels = Panels()
banners = Panels()
"""Shown above every page."""
