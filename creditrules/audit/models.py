import hashlib
import json
from datetime import UTC
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models

from creditrules.audit.channels import Channel
from scoring.language import Message

FORMAT = 1
FIRST_HASH = "0" * 64


class Event(models.Model):
    """One write. Events are numbered without gaps, and each hash covers the one before."""

    id = models.BigIntegerField(primary_key=True)
    format = models.PositiveSmallIntegerField(default=FORMAT)
    at = models.DateTimeField(db_index=True)
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, on_delete=models.PROTECT, null=True, related_name="+"
    )
    actor_name = models.CharField(max_length=150, blank=True)
    channel = models.CharField(max_length=10, choices=Channel.choices)
    action = models.CharField(max_length=60, db_index=True)
    target_type = models.CharField(max_length=60, blank=True)
    target_id = models.CharField(max_length=60, blank=True)
    target_name = models.TextField(blank=True)
    text = models.TextField()
    """The summary in English, for searching and for programs."""
    reason = models.TextField(blank=True)
    details = models.TextField()
    """JSON as text: PostgreSQL's jsonb would respell numbers, and so change the hash."""
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["target_type", "target_id"], name="event_by_target")]

    def __str__(self) -> str:
        return self.text

    @cached_property
    def _details(self) -> dict[str, Any]:
        details: dict[str, Any] = json.loads(self.details)
        return details

    @property
    def summary(self) -> Message:
        return Message.from_json(self._details["summary"])

    @property
    def before(self) -> Any:
        return self._details["before"]

    @property
    def after(self) -> Any:
        return self._details["after"]

    def computed_hash(self) -> str:
        fields = [
            self.format,
            self.id,
            self.previous_hash,
            self.at.astimezone(UTC).isoformat(timespec="microseconds"),
            self.actor_id,
            self.actor_name,
            self.channel,
            self.action,
            self.target_type,
            self.target_id,
            self.target_name,
            self.text,
            self.reason,
            self.details,
        ]
        return hashlib.sha256(json.dumps(fields, separators=(",", ":")).encode()).hexdigest()
