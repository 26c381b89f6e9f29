"""A stored result as people see it: with its grade's name, and any override applied."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import polars as pl

from creditrules.portfolios.models import Override, Run
from scoring import flags
from scoring.definition import Grade
from scoring.language import decode
from scoring.table import FIRM_ID, PERIOD_END


@dataclass(frozen=True)
class Result:
    """`rank`, `grade`, `national_class` and `decision` are those in force; "" is none."""

    run: Run
    firm_id: str
    firm_name: str
    period: str
    period_end: date | None
    latest: bool
    exposure: float | None
    score: float | None
    model_rank: int | None
    override: Override | None
    stored_reason: str
    stored_notes: str
    stored_flags: str | None

    @property
    def rank(self) -> int | None:
        if self.override:
            return self.run.version.definition.scale.keys.index(self.override.grade)
        return self.model_rank

    @property
    def grade(self) -> str:
        return grade.key if (grade := self._grade(self.rank)) else ""

    @property
    def model_grade(self) -> str:
        return grade.key if (grade := self._grade(self.model_rank)) else ""

    @property
    def national_class(self) -> str:
        return grade.national_class if (grade := self._grade(self.rank)) else ""

    @property
    def decision(self) -> str:
        return grade.decision if (grade := self._grade(self.rank)) else ""

    @property
    def status(self) -> str:
        return "unscored" if self.score is None else "scored"

    @property
    def reason(self) -> str:
        return self._sentences(self.stored_reason)

    @property
    def notes(self) -> str:
        return self._sentences(self.stored_notes)

    @property
    def flags(self) -> list[str] | None:
        """Their codes. None if the run did not record them."""
        if self.stored_flags is None:
            return None
        return [flag.code for flag in flags.split(self.stored_flags)]

    def _grade(self, rank: int | None) -> Grade | None:
        return None if rank is None else self.run.version.definition.scale.grades[rank]

    def _sentences(self, stored: str) -> str:
        names = self.run.version.definition.text
        return " ".join(message.render(names) for message in decode(stored))


def row_key(firm_id: str, period: str, period_end: date | None) -> tuple[str, date | str]:
    """What ties an override to a result: "2024" and "2024-12-31" are one period."""
    return firm_id, period_end or period


def by_row(overrides: Iterable[Override]) -> dict[tuple[str, date | str], Override]:
    return {row_key(each.firm_id, each.period, each.period_end): each for each in overrides}


def applicable(run: Run, overrides: Iterable[Override]) -> list[Override]:
    """The overrides that are of the run's rule base, and whose grade is on its scale."""
    grades = run.version.definition.scale.keys
    return [o for o in overrides if o.rule_base_id == run.rule_base_id and o.grade in grades]


def as_results(run: Run, rows: pl.DataFrame, overrides: Iterable[Override] = ()) -> list[Result]:
    by_firm = by_row(applicable(run, overrides))
    return [
        Result(
            run=run,
            firm_id=row[FIRM_ID],
            firm_name=row["firm_name"] or "",
            period=row["period"],
            period_end=row[PERIOD_END],
            latest=row["latest"],
            exposure=row["exposure"],
            score=row["score"],
            model_rank=row["rank"],
            override=by_firm.get(row_key(row[FIRM_ID], row["period"], row[PERIOD_END])),
            stored_reason=row["reason"],
            stored_notes=row["notes"],
            stored_flags=row["flags"],
        )
        for row in rows.iter_rows(named=True)
    ]
