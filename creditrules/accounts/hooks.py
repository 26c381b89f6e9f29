"""The audit log refers to users, so this app cannot import it: it hands in its recorder."""

from collections.abc import Callable
from typing import Any, Protocol

from django.db.models import Model

from creditrules.accounts.models import User
from scoring.language import Message


class Recorder(Protocol):
    def __call__(
        self,
        actor: User | None,
        action: str,
        target: Model | None,
        summary: Message,
        before: dict[str, Any] | None = None,
        after: dict[str, Any] | None = None,
        reason: str = "",
    ) -> object: ...


record: Recorder
lock: Callable[[], None]
