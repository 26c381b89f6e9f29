"""What a draft would do: the migration matrix, and the firms that move."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import polars as pl

from creditrules.portfolios.models import Impact
from creditrules.portfolios.queries.results import Page, paging
from creditrules.portfolios.queries.transitions import GradeMigration, Move
from creditrules.portfolios.storage import merging, results
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader
from creditrules.portfolios.storage.results import EXPOSURE
from creditrules.rulebases.models import Draft
from scoring import editions
from scoring.definition import Grade
from scoring.table import FIRM_ID


@dataclass(frozen=True)
class MigrationCell(Move):
    """The firms that make one move: a cell of the migration matrix."""

    firms: int
    exposure: float


@dataclass(frozen=True)
class Total:
    firms: int
    exposure: float | None
    """None where the data has no `exposure` column."""


@dataclass(frozen=True)
class ImpactSummary:
    """Over each firm's latest period. With no live version, `before` is only None."""

    before: list[Grade | None]
    """The matrix's rows, best first. None, for no grade, ends it if any firm has none."""
    after: list[Grade | None]
    matrix: list[list[MigrationCell]]
    all: Total
    moved: Total
    up: Total
    down: Total
    to_decline: Total
    to_lend: Total
    newly_unscored: Total
    newly_scored: Total


@dataclass(frozen=True)
class Mover(Move):
    """A firm whose grade, class or decision the draft changes."""

    impact: Impact
    reader: UploadsReader
    firm_id: str
    firm_name: str
    period: str
    period_end: date | None
    exposure: float | None
    old_score: float | None
    score: float | None

    @cached_property
    def why(self) -> list[str]:
        from scoring.explanation import explain_change

        assert self.impact.base is not None
        table = self.reader.table(FirmRange.of_firm(self.firm_id))
        row = merging.period_rows(table, self.period)[0]
        return explain_change(self.impact.base.system, self.impact.system, table, row)


def impacts(draft: Draft) -> list[Impact]:
    """Each portfolio's newest impact for the draft as it is now. See `is_outdated`."""
    own = draft.impacts.filter(sha256=draft.sha256).order_by("pk")
    related = own.select_related("portfolio", "revision", "base").defer("base__content")
    newest = {impact.portfolio_id: impact for impact in related}
    return sorted(newest.values(), key=lambda i: (i.portfolio.synthetic, i.portfolio.name))


def is_outdated(impact: Impact) -> bool:
    """There has been new data since, a new version, or a new edition of the engine."""
    return (
        impact.revision_id != impact.portfolio.revision_id
        or impact.base_id != impact.draft.rule_base.live_id
        or impact.edition != editions.EDITION
    )


def impact_summary(impact: Impact) -> ImpactSummary | None:
    """None until the impact is whole."""
    if impact.state != impact.State.DONE:
        return None
    migration = GradeMigration.of(impact)
    found = {(old, new): (firms, money) for old, new, firms, money in impact.tally["cells"]}
    old_ranks = [*range(len(migration.before)), *{old for old, _new in found if old is None}]
    new_ranks = [*range(len(migration.after)), *{new for _old, new in found if new is None}]

    def cell(old: int | None, new: int | None) -> MigrationCell:
        move = migration.move(old, new)
        return MigrationCell(move.before, move.after, move.steps, *found.get((old, new), (0, 0.0)))

    matrix = [[cell(old, new) for new in new_ranks] for old in old_ranks]

    def total(counts: Callable[[MigrationCell], object]) -> Total:
        cells = [each for row in matrix for each in row if counts(each)]
        exposure = sum(each.exposure for each in cells) if impact.tally["with_exposure"] else None
        return Total(sum(each.firms for each in cells), exposure)

    return ImpactSummary(
        before=[migration.move(old, None).before for old in old_ranks],
        after=[migration.move(None, new).after for new in new_ranks],
        matrix=matrix,
        all=total(lambda each: True),
        moved=total(lambda each: migration.has_base and each.moved),
        up=total(lambda each: (each.steps or 0) > 0),
        down=total(lambda each: (each.steps or 0) < 0),
        to_decline=total(lambda each: each.flip == "decline"),
        to_lend=total(lambda each: each.flip == "lend"),
        newly_unscored=total(lambda each: each.before and not each.after),
        newly_scored=total(lambda each: each.after and not each.before),
    )


def impact_movers(impact: Impact, page: int = 1, size: int = 20) -> Page[Mover]:
    """Flipped decisions first, then the largest exposures, then the longest moves."""
    movers = results.load(impact)
    number, pages = paging(movers.height, page, size)
    ordered = movers.lazy().sort(
        ["flips", EXPOSURE, "distance", pl.col(FIRM_ID)],
        descending=[True, True, True, False],
        nulls_last=True,
    )
    migration, reader = GradeMigration.of(impact), UploadsReader.of(impact.revision)
    rows = []
    for row in (
        ordered.slice((number - 1) * size, size).drop("flips", "distance").collect().to_dicts()
    ):
        move = migration.move(row.pop("old_rank"), row.pop("rank"))
        row["firm_name"] = row["firm_name"] or ""
        rows.append(Mover(move.before, move.after, move.steps, impact, reader, **row))
    return Page(rows, movers.height, number, pages)
