"""What a rereading found: what became of each file, and the grades that would move."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import polars as pl
from django.utils import timezone

from creditrules.portfolios.models import Portfolio, Rereading, Run, Upload
from creditrules.portfolios.queries.portfolios import live_versions
from creditrules.portfolios.queries.results import Page, paging
from creditrules.portfolios.queries.transitions import GradeMigration, Move
from creditrules.portfolios.storage import merging, parquet
from creditrules.portfolios.storage.results import EXPOSURE, TOLERANCE
from creditrules.portfolios.storage.writing import UNOWNED_LIFE
from creditrules.rulebases.models import RuleBase, Version
from scoring import editions, flags
from scoring.language import Message, decode
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD, PERIOD_END

LIFE = UNOWNED_LIFE - timedelta(hours=1)
"""It must be accepted before the sweep removes the tables that it read."""
READ, QUESTION, UNREADABLE = "read", "question", "unreadable"
KEPT, NEW, GONE = "kept", "new", "gone"
_KEY = [FIRM_ID, PERIOD_END, ":undated", ":entry"]


@dataclass(frozen=True)
class FileOutcome:
    """A file that was not read stays in the portfolio as the earlier edition read it."""

    upload: Upload
    outcome: str
    rows: int | None
    messages: list[str]
    """Its warnings, its question, or why it cannot be read."""
    option: str
    choices: list[dict[str, str]]


@dataclass(frozen=True)
class RowMove(Move):
    """A firm's period whose grade changes, or which the files now have or no longer have."""

    old_version: Version
    version: Version
    firm_id: str
    firm_name: str
    period: str
    presence: str
    exposure: float | None
    old_score: float | None
    score: float | None
    reason: str
    flags: list[str]


def used_versions(portfolio: Portfolio) -> list[Version]:
    used = RuleBase.objects.filter(assignments__portfolio=portfolio)
    return list(live_versions(used.order_by("assignments__pk")))


def is_outdated(rereading: Rereading) -> bool:
    """Accepting it now might not do what it shows."""
    if rereading.made_id:
        return False
    if (
        rereading.revision_id != rereading.portfolio.revision_id
        or rereading.edition != editions.EDITION
        or timezone.now() - rereading.created_at > LIFE
    ):
        return True
    shown = {each["version"] for each in rereading.tally.get("rule_bases", ())}
    live = {version.pk for version in used_versions(rereading.portfolio)}
    return rereading.state == Rereading.State.DONE and shown != live


def file_outcomes(rereading: Rereading) -> list[FileOutcome]:
    uploads = Upload.objects.defer("warnings", "reading").in_bulk(
        [each["upload"] for each in rereading.files]
    )
    return [
        FileOutcome(
            uploads[each["upload"]],
            each["outcome"],
            each.get("rows"),
            [Message.from_json(message).render() for message in each["messages"]],
            each.get("option", ""),
            [
                {"value": value, "label": Message.from_json(label).render()}
                for value, label in each.get("choices", ())
            ],
        )
        for each in rereading.files
    ]


def totals(rereading: Rereading) -> list[dict[str, Any]]:
    """For each rule base: its `version`, and the counts of its rows and moves."""
    counted = rereading.tally.get("rule_bases", ())
    versions = Version.objects.defer("content").in_bulk([each["version"] for each in counted])
    return [{**each, "version": versions[each["version"]]} for each in counted]


def compare(
    run: Run | None, before: pl.DataFrame, version: Version, after: pl.DataFrame
) -> tuple[pl.DataFrame, dict[str, int]]:
    """The rows that move between a run's results and new ones, and how many of each kind."""
    old_version = run.version if run else version
    compared = pl.col(FIRM_NAME, PERIOD, EXPOSURE, "score", "rank")
    old = _keyed(before).select(*_KEY, compared.name.prefix("old_"))
    both = old.join(_keyed(after), on=_KEY, how="full", coalesce=True, nulls_equal=True)
    gone = pl.when(pl.col(PERIOD).is_null()).then(pl.lit(GONE))
    presence = gone.when(pl.col("old_period").is_null()).then(pl.lit(NEW))
    both = both.select(
        FIRM_ID,
        PERIOD_END,
        *(pl.coalesce(name, f"old_{name}") for name in (FIRM_NAME, PERIOD, EXPOSURE)),
        *("old_score", "old_rank", "score", "rank", "reason", "flags"),
        presence=presence.otherwise(pl.lit(KEPT)),
        old_version=pl.lit(old_version.pk, pl.Int64),
        version=pl.lit(version.pk, pl.Int64),
    )
    migration, kept = _migration(old_version, version), both.filter(presence=KEPT)
    moved = migration.movers(kept)
    counts = dict.fromkeys(("moved", "to_decline", "to_lend", "newly_unscored", "newly_scored"), 0)
    for old_rank, rank, rows in moved.group_by("old_rank", "rank").len().rows():
        move = migration.move(old_rank, rank)
        counts["moved"] += rows
        counts["newly_unscored"] += rows * (move.after is None)
        counts["newly_scored"] += rows * (move.before is None)
        if move.flip:
            counts[f"to_{move.flip}"] += rows
    close = pl.col("score").is_close(pl.col("old_score"), abs_tol=TOLERANCE, rel_tol=TOLERANCE)
    counts["rows"], counts["rescored"] = after.height, kept.filter(~close).height
    counts |= {name: both.filter(presence=name).height for name in (NEW, GONE)}
    others = both.filter(pl.col("presence") != KEPT).with_columns(
        flips=pl.col("presence") == GONE, distance=pl.lit(0, pl.Int16)
    )
    return pl.concat([moved, others]), counts


def moves(rereading: Rereading, page: int = 1, size: int = 25) -> Page[RowMove]:
    """Lost rows and flipped decisions first, then the largest exposures and the longest moves."""
    if rereading.block is None:
        return Page([], 0, 1, 1)
    rows = parquet.scan([[getattr(rereading.block, name) for name in parquet.FIELDS]])
    number, pages = paging(rereading.block.rows, page, size)
    ordered = rows.sort(
        ["flips", EXPOSURE, "distance", FIRM_ID, PERIOD_END, "version"],
        descending=[True, True, True, False, True, False],
        nulls_last=True,
        maintain_order=True,
    )
    shown = ordered.slice((number - 1) * size, size).collect()
    versions = Version.objects.defer("content").in_bulk({*shown["old_version"], *shown["version"]})
    found = [_row_move(row, versions) for row in shown.to_dicts()]
    return Page(found, rereading.block.rows, number, pages)


def _row_move(row: dict[str, Any], versions: dict[int, Version]) -> RowMove:
    old, new = versions[row["old_version"]], versions[row["version"]]
    move = _migration(old, new).move(row["old_rank"], row["rank"])
    reason = " ".join(each.render(new.definition.text) for each in decode(row["reason"] or ""))
    same = {n: row[n] for n in (FIRM_ID, PERIOD, "presence", EXPOSURE, "old_score", "score")}
    same[FIRM_NAME] = row[FIRM_NAME] or ""
    codes = [flag.code for flag in flags.split(row["flags"] or "")]
    return RowMove(
        move.before, move.after, move.steps, old, new, reason=reason, flags=codes, **same
    )


def _migration(old: Version, new: Version) -> GradeMigration:
    return GradeMigration(old.definition.scale.grades, new.definition.scale.grades, has_base=True)


def _keyed(results: pl.DataFrame) -> pl.DataFrame:
    """Where the data repeats a firm and period, its rows are paired in their order."""
    entry = pl.int_range(pl.len()).over(FIRM_ID, PERIOD_END, ":undated")
    named = results.with_columns(pl.col(PERIOD).fill_null(""))
    return named.with_columns(merging.UNDATED).with_columns(entry.alias(":entry"))
