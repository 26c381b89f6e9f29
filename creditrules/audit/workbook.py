"""The log as a workbook to read: in the current language, and by the bank's clock."""

from typing import IO

import xlsxwriter
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from creditrules.audit.changes import changes
from creditrules.audit.entries import Entry
from creditrules.audit.models import Event
from creditrules.audit.verification import in_order
from creditrules.errors import Refusal
from scoring.formats.results import heading_format

MOST_EVENTS = 200_000
LONGEST_CELL = 32_000


def write(events: QuerySet[Event], file: IO[bytes]) -> None:
    if events.count() > MOST_EVENTS:
        text = _("A workbook takes up to {most} events. Narrow the dates, or export CSV.")
        raise Refusal(text.format(most=MOST_EVENTS))
    when = _("When ({zone})").format(zone=timezone.get_current_timezone_name())
    columns = [
        (_("No."), 8), (when, 20), (_("Who"), 18), (_("Through"), 14), (_("What"), 60),
        (_("Why"), 36), (pgettext("what an event concerns", "About"), 28),
        (_("Before and after"), 70), (_("Hash"), 66),
    ]  # fmt: skip
    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as book:
        sheet, heading = book.add_worksheet(_("Audit")), heading_format(book)
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss", "valign": "top"})
        for place, (name, width) in enumerate(columns):
            sheet.set_column(place, place, width, wrapped)
            sheet.write_string(0, place, name, heading)
        row = 0
        for row, event in enumerate(in_order(events), 1):
            sheet.write_number(row, 0, event.id)
            sheet.write_datetime(row, 1, timezone.localtime(event.at), moment)
            for place, text in enumerate(_texts(event), 2):
                sheet.write_string(row, place, _fitted(text))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, row, len(columns) - 1)


def _texts(event: Event) -> list[str]:
    sides = (
        f"{each.field}: {each.before} → {each.after or '—'}"
        if each.before
        else f"{each.field}: {each.after}"
        for each in changes(event)
        if not each.is_hash
    )
    return [
        event.actor_name,
        event.get_channel_display(),
        Entry(event).sentence,
        event.reason,
        event.target_name,
        "\n".join(sides),
        event.hash,
    ]


def _fitted(text: str) -> str:
    if len(text) <= LONGEST_CELL:
        return text
    return text[:LONGEST_CELL] + "…\n" + _("This is cut to fit. The event's page has all of it.")
