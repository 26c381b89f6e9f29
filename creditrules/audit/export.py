"""The log as a file, oldest first. CSV and JSON Lines are in English and UTC."""

import codecs
import csv
import io
import json
from collections.abc import Iterable, Iterator
from datetime import UTC

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils import timezone

from creditrules.audit import workbook
from creditrules.audit.models import Event
from creditrules.audit.verification import in_order
from scoring.formats.results import safe_text

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "jsonl": "application/x-ndjson",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
COLUMNS = (
    "id", "at", "actor", "channel", "action", "target", "target_name", "text", "reason", "before",
    "after", "previous_hash", "hash",
)  # fmt: skip


def parts(events: QuerySet[Event], kind: str) -> Iterable[bytes]:
    if kind == "xlsx":
        workbook.write(events, file := io.BytesIO())
        return [file.getvalue()]
    return _csv(events) if kind == "csv" else _json_lines(events)


def response(events: QuerySet[Event], kind: str) -> StreamingHttpResponse:
    name = f"audit-{timezone.localdate().isoformat()}.{kind}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return StreamingHttpResponse(parts(events, kind), MEDIA_TYPES[kind], headers=headers)


def _json_lines(events: QuerySet[Event]) -> Iterator[bytes]:
    """Exactly what was hashed, so that the chain can be verified without this program."""
    for event in in_order(events):
        fields = event.hashed_fields() | {"hash": event.hash}
        yield json.dumps(fields).encode() + b"\n"


def _csv(events: QuerySet[Event]) -> Iterator[bytes]:
    def line(*cells: object) -> bytes:
        text = io.StringIO()
        csv.writer(text).writerow(safe_text(str(cell)) for cell in cells)
        return text.getvalue().encode()

    yield codecs.BOM_UTF8 + line(*COLUMNS)
    for event in in_order(events):
        sides = (
            json.dumps(s, ensure_ascii=False) if s else "" for s in (event.before, event.after)
        )
        yield line(
            event.id,
            event.at.astimezone(UTC).isoformat(timespec="seconds"),
            event.actor_name,
            event.channel,
            event.action,
            event.target_type and f"{event.target_type}:{event.target_id}",
            event.target_name,
            event.text,
            event.reason,
            *sides,
            event.previous_hash,
            event.hash,
        )
