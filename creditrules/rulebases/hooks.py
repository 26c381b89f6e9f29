"""Where the apps above this one join in. They register in their `AppConfig.ready()`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

if TYPE_CHECKING:
    import polars as pl
    from django.http import HttpRequest

    from creditrules.accounts.models import User
    from creditrules.rulebases.models import Draft, RuleBase, Version

F = TypeVar("F", bound=Callable[..., Any])


class Hook(Generic[F]):
    """Functions to call, lowest `order` first."""

    def __init__(self) -> None:
        self._orders: dict[F, int] = {}

    def register(self, function: F, order: int = 50) -> F:
        self._orders[function] = order
        return function

    def unregister(self, function: F) -> None:
        del self._orders[function]

    def __iter__(self) -> Iterator[F]:
        return iter(sorted(self._orders, key=self._orders.__getitem__))


@dataclass(frozen=True)
class Sample:
    """Real firms to try a rule base on."""

    key: str
    label: str
    firms: int


class SampleSource:
    def __init__(self) -> None:
        self._choices: Callable[[], list[Sample]] = list
        self._table: Callable[[str, int], pl.DataFrame | None] = lambda key, limit: None

    def provide(
        self,
        choices: Callable[[], list[Sample]],
        table: Callable[[str, int], "pl.DataFrame | None"],
    ) -> None:
        self._choices, self._table = choices, table

    def choices(self) -> list[Sample]:
        return self._choices()

    def table(self, key: str, limit: int = 20_000) -> "pl.DataFrame | None":
        """A firm table of about `limit` rows at most, or None if there is no such sample."""
        return self._table(key, limit)


# Both run inside the transaction: an error undoes the step. A built-in version has no actor.
on_publish: Hook[Callable[["Version", "User | None"], object]] = Hook()
on_submit: Hook[Callable[["Draft", "User"], object]] = Hook()

# Each gives safe HTML for a section of the page, or None.
review_panels: Hook[Callable[["HttpRequest", "Draft"], str | None]] = Hook()
version_panels: Hook[Callable[["HttpRequest", "Version"], str | None]] = Hook()
# Each gives a heading and a list of what else uses a rule base, for the side of its page.
usage_lists: Hook[Callable[["HttpRequest", "RuleBase"], str | None]] = Hook()

sample_source = SampleSource()
