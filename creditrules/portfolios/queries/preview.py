"""What storing some files would give, worked out before anything is stored."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from creditrules.portfolios.models import Portfolio, Upload
from creditrules.portfolios.queries.file_reading import FORMAT
from creditrules.portfolios.queries.overlaps import Overlap, filings_overlap
from creditrules.portfolios.queries.tables import revision_table
from creditrules.portfolios.queries.units import Converted, in_portfolio_unit
from creditrules.portfolios.queries.uploads import unit_warnings, without_spare_lines
from creditrules.portfolios.storage import filings, merging
from creditrules.rulebases.models import Version
from scoring.definition import Definition
from scoring.formats.problem_rows import Unscored, problem_rows
from scoring.formats.tables import Column, Options, Reading
from scoring.formats.tables.combining import match_codes
from scoring.inputs.coverage import Coverage
from scoring.language import Message, encode
from scoring.results_table import score_table
from scoring.table import FIRM_ID, PERIOD, PERIOD_END, value_columns

TRIED_ROWS = 20_000


@dataclass(frozen=True)
class Feed:
    """Whether the files can feed one rule base, and how many of their rows it would score."""

    version: Version
    coverage: Coverage
    assigned: bool
    scored: int = 0
    tried: int = 0
    """0 where the files alone do not tell, because the portfolio's data takes part."""

    @property
    def share(self) -> float:
        return self.scored / self.tried

    @property
    def absent(self) -> list[str]:
        """The names of the variables that it must have, or else of those it will do without."""
        definition = self.version.definition
        keys = self.coverage.lacking or self.coverage.absent
        return [definition.text(definition.variable(key).label) for key in keys]


@dataclass
class Preview:
    """Files that were read, set against the portfolio that they would join."""

    reading: Reading
    options: Options
    versions: list[Version]
    portfolio: Portfolio | None = None
    kind: str = Upload.Kind.DATA
    beside: list[Upload] | None = None
    """The uploads whose unit it takes, if they are not those of the portfolio's revision."""

    tried_rows = TRIED_ROWS

    @property
    def is_sampled(self) -> bool:
        return self.table.height > TRIED_ROWS

    @cached_property
    def converted(self) -> Converted:
        """Raises ReadError for files in another currency than the portfolio's."""
        if self.beside is not None:
            return in_portfolio_unit(self.reading, self.beside)
        revision = self.portfolio.revision if self.portfolio else None
        return in_portfolio_unit(self.reading, list(revision.uploads) if revision else [])

    @cached_property
    def table(self) -> pl.DataFrame:
        """As it would be stored."""
        table = filings.wholly_dated(self.converted.table)
        if self._stored_keys is None:
            return table
        if self.reading.numbered:
            # Firm 1 of this file is not firm 1 of an earlier one.
            mark = hashlib.sha256(table.hash_rows().to_numpy().tobytes()).hexdigest()[:6]
            return table.with_columns((f"{mark}/" + pl.col(FIRM_ID)).alias(FIRM_ID))
        return match_codes(table, self._stored_keys[FIRM_ID].unique())

    @cached_property
    def warnings(self) -> list[Message]:
        """How the files sit with the portfolio, then how they were read."""
        return [*(self._overlap.warnings if self._overlap else ()), *self.own_warnings]

    @cached_property
    def own_warnings(self) -> list[Message]:
        """Without those on rival filings, which storing works out again."""
        revision = self.portfolio.revision if self.portfolio else None
        if revision is None or self._stored_keys is None:
            return self.reading.warnings
        units = unit_warnings(self.table, revision, self._stored_keys[FIRM_ID])
        return [*units, *self.converted.warnings, *self.reading.warnings]

    @cached_property
    def _overlap(self) -> Overlap | None:
        if self.portfolio is None or self.kind != Upload.Kind.DATA:
            return None
        return filings_overlap(self.table, self.portfolio.revision)

    @cached_property
    def _keys(self) -> pl.DataFrame:
        """The firm and period of each row that gets a result."""
        keys = self.table.select(FIRM_ID, PERIOD, PERIOD_END)
        return keys.filter(merging.gets_result(self.table))

    @property
    def rows(self) -> int:
        return self._keys.height

    @property
    def firms(self) -> int:
        return self._keys[FIRM_ID].n_unique()

    @cached_property
    def periods(self) -> list[str]:
        found = self._keys.select(PERIOD, PERIOD_END).unique().sort(PERIOD_END, PERIOD)
        return [period for period in found[PERIOD] if period]

    @cached_property
    def matched(self) -> int:
        """The rows that meet one of the portfolio's: data replaces it, and inputs join it."""
        if self._stored_keys is None:
            return 0
        if self.kind == Upload.Kind.INPUTS:
            return merging.match_inputs(self._stored_keys, self._keys.with_row_index())[
                "index"
            ].n_unique()
        if self._overlap:
            return self._overlap.replaced
        ours, theirs = self._keys.select(merging.KEY), self._stored_keys.select(merging.KEY)
        return ours.join(theirs, on=ours.columns, how="semi", nulls_equal=True).height

    @cached_property
    def feeds(self) -> list[Feed]:
        own, portfolio = value_columns(self.table.columns), self.portfolio
        assigned = (
            set(portfolio.assignments.values_list("rule_base", flat=True)) if portfolio else ()
        )
        others = self._other_columns()
        sample = self.table.head(TRIED_ROWS)
        feeds = []
        for version in self.versions:
            used = version.rule_base_id in assigned
            if version.definition.component and not used:
                continue
            coverage = version.system.coverage([*own, *others])
            scores = pl.Series(dtype=pl.Float64)
            if coverage.can_score and set(own).issuperset(coverage.columns):
                scores = score_table(version.system, sample)["score"]
            feeds.append(Feed(version, coverage, used, scores.count(), len(scores)))
        return feeds

    @property
    def advice(self) -> Message | None:
        """To send the other form, if that is what a rule base lacks."""
        return next(filter(None, (feed.coverage.advice for feed in self.feeds)), None)

    @cached_property
    def problems(self) -> pl.DataFrame:
        """The rows that are damaged or doubtful, whatever scores them."""
        return problem_rows(self._shown, self._definitions)

    def problems_under(self, rule_bases: set[int]) -> pl.DataFrame:
        """`problems`, and the rows that these rule bases would leave unscored."""
        unscored: list[Unscored] = []
        for feed in self.feeds:
            if feed.tried and (feed.assigned or feed.version.rule_base_id in rule_bases):
                results = score_table(feed.version.system, self.table)
                unscored.append(
                    (feed.version.definition, results.filter(results["score"].is_null()))
                )
        return problem_rows(self._shown, self._definitions, unscored)

    def reading_json(self) -> dict[str, Any]:
        """How the files were read, to keep with the upload."""
        return {
            "format": FORMAT,
            "facts": self.reading.facts,
            "money": self.converted.money.as_json(),
            "options": self.options.as_json(),
            "columns": [_column_json(column) for column in self.reading.columns],
            "problem_rows": self.problems.height,
            "accounts": encode(self.reading.accounts),
        }

    def as_json(self) -> dict[str, Any]:
        return {
            **{k: v for k, v in self.reading_json().items() if k not in ("format", "money")},
            "accounts": [account.english() for account in self.reading.accounts],
            "rows": self.rows,
            "firms": self.firms,
            "periods": self.periods,
            "warnings": [warning.english() for warning in self.warnings],
            "rule_bases": [
                {
                    "slug": feed.version.definition.slug,
                    "version": feed.version.number,
                    "can_score": feed.coverage.can_score,
                    "absent": list(feed.coverage.absent),
                    "lacking": list(feed.coverage.lacking),
                    "tried": feed.tried,
                    "scored": feed.scored,
                }
                for feed in self.feeds
            ],
        }

    @property
    def _shown(self) -> pl.DataFrame:
        return without_spare_lines(self.table, self._definitions)

    @property
    def _definitions(self) -> list[Definition]:
        return [version.definition for version in self.versions]

    @cached_property
    def _stored_keys(self) -> pl.DataFrame | None:
        """The firm and period of each row that the portfolio grades now."""
        revision = self.portfolio.revision if self.portfolio else None
        if revision is None or not revision.rows:
            return None
        rows = revision_table(revision, [])
        return rows.filter(merging.gets_result(rows)).select(FIRM_ID, PERIOD, PERIOD_END)

    def _other_columns(self) -> list[str]:
        """The portfolio's columns that will stand beside the files'."""
        revision = self.portfolio.revision if self.portfolio else None
        if revision is None:
            return []
        if self.kind == Upload.Kind.INPUTS or (self._overlap and self._overlap.meets_filing):
            return list(revision.columns)
        inputs = revision.uploads.filter(kind=Upload.Kind.INPUTS).values_list("columns", flat=True)
        return [name for names in inputs for name in names]


def _column_json(column: Column) -> dict[str, Any]:
    def plain(value: float | str | None) -> float | str | None:
        """Either database's JSON can hold it."""
        if isinstance(value, float) and math.isfinite(value):
            return value
        return None if value is None else str(value)[:80].replace("\0", "")

    return {
        "header": column.header[:300].replace("\0", ""),
        "key": column.key,
        "known": column.known,
        "numbers": column.numbers,
        "texts": column.texts,
        "blanks": column.blanks,
        "samples": [[plain(cell), plain(read)] for cell, read in column.samples],
    }
