"""Adding to the log, in the transaction of the write that is recorded."""

import json
import re
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection
from django.db.models import Model
from django.db.transaction import TransactionManagementError
from django.utils import timezone, translation

from creditrules.accounts.models import User
from creditrules.audit import channels
from creditrules.audit.models import FIRST_HASH, Event
from scoring.language import Message

_CHAIN_LOCK = 0x63726564
_CHAIN_END = f"SELECT id, hash FROM {Event._meta.db_table} ORDER BY id DESC LIMIT 1"
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def lock() -> None:
    """Hold the end of the chain until commit. Take it before any row lock, or writes deadlock."""
    if not connection.in_atomic_block:
        raise TransactionManagementError("An event is recorded in the transaction of its write.")
    # On SQLite, every transaction already holds the one write lock.
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_CHAIN_LOCK])


def record(
    actor: User | None,
    action: str,
    target: Model | None,
    summary: Message,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    reason: str = "",
) -> Event:
    lock()
    with connection.cursor() as cursor:
        cursor.execute(_CHAIN_END)
        number, previous = cursor.fetchone() or (0, FIRST_HASH)
    details = {"summary": summary.as_json(), "before": before, "after": after}
    with translation.override("en"):
        event = Event(
            id=number + 1,
            at=timezone.now(),
            actor=actor,
            actor_name=actor.username if actor else "",
            channel=channels.current.get().value,
            action=action,
            target_type=target._meta.label_lower if target else "",
            target_id=str(target.pk) if target else "",
            target_name=_storable(str(target or "")),
            text=_storable(summary.english()),
            reason=_storable(reason),
            details=_storable(json.dumps(details, cls=DjangoJSONEncoder, ensure_ascii=False)),
            previous_hash=previous,
        )
    event.hash = event.computed_hash()
    event.save(force_insert=True)
    return event


def _storable(text: str) -> str:
    return _UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)
