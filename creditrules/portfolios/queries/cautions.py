"""What people added to a portfolio, and must see to again if a rereading is accepted."""

from collections.abc import Sequence

import polars as pl
from django.utils import timezone

from creditrules.portfolios.models import Override, Rereading
from creditrules.portfolios.queries.rereadings import GONE, KEPT
from creditrules.portfolios.queries.rows import row_key
from creditrules.portfolios.storage import parquet
from creditrules.rulebases.models import Version
from scoring.language import Message, Sentence
from scoring.table import FIRM_ID, PERIOD, PERIOD_END

MOST_NAMED = 50
UNCONVERTED = Sentence(
    "rereading.unconverted_inputs",
    "These firms' amounts change their unit, but their expert inputs are not converted, so the "
    "corrections cannot be accepted. Clear those inputs and work the moves out again, then give "
    "them in the new unit: {rows}.",
)
LOST = Sentence(
    "rereading.lost_inputs",
    "These expert inputs no longer meet a firm and period, and must be given again: {rows}.",
)
_OVERRIDES = {
    GONE: Sentence(
        "rereading.lost_overrides",
        "These overrides no longer meet a firm and period, so they will not apply. Propose them "
        "again where they are still needed: {rows}.",
    ),
    KEPT: Sentence(
        "rereading.overridden_moves",
        "These overrides stay, though the model's grade beneath them changes. Review them: {rows}.",
    ),
}
_MORE = Sentence("rereading.more_rows", "and {count} more")


def naming(text: Sentence, rows: Sequence[str]) -> list[Message]:
    if not rows:
        return []
    more = [Message(_MORE, count=len(rows) - MOST_NAMED)] if len(rows) > MOST_NAMED else []
    return [Message(text, rows=[*rows[:MOST_NAMED], *more])]


def cautions(rereading: Rereading) -> list[Message]:
    """Overrides are looked at now: one may have been made since the moves were worked out."""
    of_inputs = [Message.from_json(each) for each in rereading.tally.get("cautions", ())]
    return of_inputs + _of_overrides(rereading)


def _of_overrides(rereading: Rereading) -> list[Message]:
    overrides = rereading.portfolio.overrides.filter(
        state__in=(Override.State.PROPOSED, Override.State.APPROVED),
        expires_on__gte=timezone.localdate(),
    )
    if rereading.made:
        overrides = overrides.filter(proposed_at__lte=rereading.made.created_at)
    if rereading.block is None or not overrides:
        return []
    rows = parquet.scan([[getattr(rereading.block, name) for name in parquet.FIELDS]])
    moved = rows.filter(pl.col(FIRM_ID).is_in([each.firm_id for each in overrides])).collect()
    owners = dict(Version.objects.filter(pk__in={*moved["version"]}).values_list("pk", "rule_base"))
    presence = {
        (owners[row["version"]], row_key(row[FIRM_ID], row[PERIOD], row[PERIOD_END])): row[
            "presence"
        ]
        for row in moved.to_dicts()
    }
    named: dict[str, list[str]] = {kind: [] for kind in _OVERRIDES}
    for each in overrides:
        key = (each.rule_base_id, row_key(each.firm_id, each.period, each.period_end))
        if presence.get(key) in named:
            named[presence[key]].append(f"{each.firm_id} {each.period}".strip())
    return [m for kind, text in _OVERRIDES.items() for m in naming(text, sorted({*named[kind]}))]
