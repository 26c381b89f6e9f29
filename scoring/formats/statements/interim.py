"""How many months a row's flows cover. Those of a part of a year are scaled up to twelve."""

import polars as pl

from scoring.formats.anomalies import ANNUALISED, INTERIM, Anomaly, says, with_anomaly
from scoring.formats.errors import Choice, Question
from scoring.formats.options import CHOICES
from scoring.formats.statements.lines import FLOWS, INCOME, line_code
from scoring.language import Message, Sentence
from scoring.table import FILED, FIRM_ID, MONTHS, NOTE, PERIOD, PERIOD_END

QUARTER_NUMBER = ":quarter"
"""Until reading ends: the quarter that a row's period is spelled as."""

_END, _STATED, _QUARTER = pl.col(PERIOD_END), pl.col(MONTHS), pl.col(QUARTER_NUMBER)
# A 52-week year may end a few days off.
_SINCE_JANUARY = (_END - pl.duration(days=15)).dt.month()
_ON_MONTH_END = _END.dt.month_end() == _END
_FROM_JANUARY = pl.col(INTERIM).fill_null(False)
_NOT_A_YEAR = _END.is_not_null() & (pl.col(PERIOD).str.len_bytes() > 4)
_YARDSTICKS = ("net_sales", "cost_of_goods_sold", "operating_costs")

_YEAR_QUESTION = Sentence(
    "statement.interim_question",
    "The period {period} does not end in December. Do its sales and profits run from "
    "1 January, or cover twelve months?",
)
_MONTH_QUESTION = Sentence(
    "statement.month_question",
    "The period {period} is a month from another. Do sales and profits run from 1 January, or "
    "cover twelve months? If they cover single months, neither is right: write each period as a "
    "span, such as 01.10.2024-31.10.2024.",
)
_QUARTER_QUESTION = Sentence(
    "statement.quarter_question",
    "Do the sales and profits of the period {period} cover one quarter, or the year to date?",
)


def annualised(table: pl.DataFrame, answer: str) -> pl.DataFrame:
    """`answer` is the `interim` option: without it, a length that nothing shows is asked."""
    flows, own = flow_columns(table), (MONTHS, QUARTER_NUMBER)
    absent = [name for name in own if name not in table.columns]
    if not flows or (answer != "quarterly" and _are_years(table)):
        return table.drop(own, strict=False)
    table = table.with_columns(pl.lit(None, pl.Int8).alias(name) for name in absent)
    has_flows = pl.any_horizontal(pl.col(flows).is_not_null())
    months = pl.coalesce(_STATED, _QUARTER * 3, _SINCE_JANUARY)
    if answer == "as-is":
        early = (_SINCE_JANUARY != 12) & has_flows
        return with_anomaly(table, Anomaly.TWELVE_MONTHS, early).drop(own)
    if answer == "quarterly":
        shown = _STATED.is_not_null() & _FROM_JANUARY
        if FILED in table.columns:
            shown |= pl.col(FILED).is_not_null()
        months = pl.when(_NOT_A_YEAR & ~shown).then(3).otherwise(months)
    elif not answer:
        unsure = ~_FROM_JANUARY | _QUARTER.is_not_null()
        _check_quarters(table.filter(has_flows & _NOT_A_YEAR & unsure), flows)
        _check_years(table, has_flows)
    months = pl.when(has_flows & (months != 12)).then(months).cast(pl.Int8)
    early = has_flows & (_SINCE_JANUARY != 12)
    table = table.with_columns(months.alias(MONTHS)).drop(QUARTER_NUMBER)
    table = with_anomaly(table, Anomaly.ANNUALISED, _STATED == _SINCE_JANUARY)
    table = with_anomaly(table, Anomaly.PART_OF_YEAR, _STATED != _SINCE_JANUARY)
    table = with_anomaly(table, Anomaly.TWELVE_MONTHS, early & _STATED.is_null())
    return _scaled(table, _STATED.is_not_null(), 12 / _STATED)


def _are_years(table: pl.DataFrame) -> bool:
    """The usual case, which the distinct periods show."""
    if QUARTER_NUMBER in table.columns or (MONTHS in table.columns and (table[MONTHS] < 12).any()):
        return False
    return not table.select(_END.unique()).select((_SINCE_JANUARY != 12).any()).item()


def _check_years(table: pl.DataFrame, has_flows: pl.Expr) -> None:
    # Several periods that all end in one month look like financial years.
    years = (_SINCE_JANUARY.n_unique().over(FIRM_ID) == 1) & (_END.n_unique().over(FIRM_ID) > 1)
    usual = _ON_MONTH_END & (_SINCE_JANUARY % 3 == 0) & ~years & pl.col(INTERIM).is_not_null()
    known = (_FROM_JANUARY & _ON_MONTH_END) | usual | _STATED.is_not_null() | _QUARTER.is_not_null()
    doubt = (_SINCE_JANUARY != 12) & has_flows & ~known
    if (doubtful := table.select(PERIOD, doubt=doubt).filter("doubt")).height:
        gap = (_END - _END.shift()).over(FIRM_ID).dt.total_days()
        monthly = table.filter(has_flows).sort(PERIOD_END).filter(gap.is_between(28, 31))
        if monthly.height:
            raise _question(_MONTH_QUESTION, monthly[PERIOD][0], ["annualise", "as-is"])
        raise _question(_YEAR_QUESTION, doubtful[PERIOD][0], list(CHOICES["interim"]))


def _check_quarters(rows: pl.DataFrame, flows: list[str]) -> None:
    """Rows that are named as quarters, or follow each other by one, may each be a single one.

    Figures that grow through the year as running totals do show that they are not.
    """
    filled = [name for name in (*_YARDSTICKS, *flows) if name in flows and rows[name].count()]
    ends = set(rows.select(_END.unique()).select(_SINCE_JANUARY).to_series())
    if not filled or not (rows[QUARTER_NUMBER].count() or any(end + 3 in ends for end in ends)):
        return
    month, size = pl.coalesce(_QUARTER * 3, _SINCE_JANUARY), pl.col(filled[0])
    rows = rows.select(FIRM_ID, PERIOD, _END, _QUARTER, size, month=month).sort(FIRM_ID, PERIOD_END)
    month = pl.col("month")
    follows = (pl.col(FIRM_ID) == pl.col(FIRM_ID).shift()) & (month - month.shift() == 3)
    follows &= (_END - _END.shift()).dt.total_days() < 100
    # Nearer to the growth of a running total than to none.
    grows = (size / size.shift() > (month / month.shift()).sqrt()).fill_null(False)
    steps = rows.with_columns(grows=grows).filter(follows)
    named = rows.filter(_QUARTER > 1)
    running = steps["grows"].sum() * 4 > steps.height * 3
    if named.height and not (running and steps.height > 1):
        raise _question(_QUARTER_QUESTION, named[PERIOD][0], ["annualise", "quarterly"])
    if steps.height and not running:
        raise _question(_QUARTER_QUESTION, steps[PERIOD][0], list(CHOICES["interim"]))


def _question(text: Sentence, period: str, answers: list[str]) -> Question:
    choices = [Choice(value, Message(CHOICES["interim"][value])) for value in answers]
    return Question("interim", choices, text, period=period)


def as_filed(table: pl.DataFrame) -> pl.DataFrame:
    """A firm table with its flows scaled back, and with periods that say what the flows cover."""
    if NOTE not in table.columns:
        return table
    table = _scaled(table, says(table[NOTE], [ANNUALISED]), _SINCE_JANUARY / 12)
    if MONTHS not in table.columns:
        return table
    apart = _STATED != _SINCE_JANUARY
    spelled = pl.when(apart).then(pl.format("{} months ended {}", MONTHS, PERIOD)).otherwise(PERIOD)
    return _scaled(table, apart, _STATED / 12).with_columns(spelled.alias(PERIOD))


def flow_columns(table: pl.DataFrame) -> list[str]:
    return [name for name in table.columns if name in FLOWS or line_code(name) in INCOME]


def _scaled(table: pl.DataFrame, where: pl.Expr, factor: pl.Expr) -> pl.DataFrame:
    return table.with_columns(
        pl.when(where).then((pl.col(name) * factor).round(9)).otherwise(name).alias(name)
        for name in flow_columns(table)
    )
