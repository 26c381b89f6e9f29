"""Filings that were sent together, as rows of a firm table."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import polars as pl

from scoring.formats.anomalies import ANOMALIES, ANOMALIES_TYPE, Anomaly
from scoring.formats.errors import excerpt
from scoring.formats.statements.filings import NAME_LENGTH, Filing, Statement
from scoring.formats.statements.items import SHORT_FORM
from scoring.formats.statements.lines import BALANCE, INCOME, line_name
from scoring.language import Message, Sentence
from scoring.table import (
    BALANCE_FILED,
    FILED,
    FIRM_ID,
    FIRM_NAME,
    HISTORY,
    INCOME_FILED,
    PERIOD,
    PERIOD_END,
    SOURCE,
    TEXT,
)

_Row = dict[str, Any]
_Key = tuple[str, date, bool]
"""A firm, a period's end, and whether the statement is the balance sheet."""
_ACCOUNTS = 100
_LISTED = 10


def filings_table(filings: Sequence[Filing]) -> tuple[pl.DataFrame, list[Message]]:
    """One row of lines for each firm and period. Earlier columns become history rows."""
    rivals: dict[_Key, list[Filing]] = {}
    for filing in filings:
        for is_balance in filing.now:
            rivals.setdefault((filing.firm, filing.end, is_balance), []).append(filing)
    warnings: list[Message] = []
    chosen = {key: _latest(group, key[2], warnings) for key, group in rivals.items()}
    rows: dict[tuple[str, date, bool], _Row] = {}
    compared: dict[_Key, Filing] = {}
    for (firm, end, is_balance), latest in chosen.items():
        row = rows.setdefault((firm, end, False), _row(firm, end, history=False))
        if latest is None:
            row[ANOMALIES] |= int(Anomaly.RIVAL_FILINGS)
            _fill(row, rivals[firm, end, is_balance][0], is_balance, Statement(end, {}))
            continue
        _fill(row, latest, is_balance, latest.now[is_balance])
        if (earlier := latest.earlier[is_balance]).values:
            key = (firm, earlier.end, is_balance)
            compared[key] = max(latest, compared.get(key, latest), key=lambda f: (f.end, f.filed))
    for (firm, end, is_balance), filing in compared.items():
        # It stays out of that period's own row, whose grade a later period must not change.
        own = chosen.get((firm, end, is_balance))
        if not (own and own.now[is_balance].values):
            row = rows.setdefault((firm, end, True), _row(firm, end, history=True))
            _fill(row, filing, is_balance, filing.earlier[is_balance])
    table = _table(list(rows.values()), {is_balance for _, _, is_balance in chosen})
    return table, [*_unchecked(filings), *warnings]


def accounts(filings: Sequence[Filing]) -> list[Message]:
    """What was established of each file."""
    text = Sentence(
        "filing.account",
        "“{name}” is form {form} of firm {firm}, filed on {filed}, for the {months}-month period "
        "to {period}, in thousands of hryvnias.",
    )
    found = [
        Message(
            text,
            name=excerpt(each.source, NAME_LENGTH) or "XML",
            form=each.form,
            firm=each.firm,
            filed=each.filed.isoformat(),
            months=each.end.month,
            period=each.end.isoformat(),
        )
        for each in filings[:_ACCOUNTS]
    ]
    if len(filings) > _ACCOUNTS:
        text = Sentence("filing.further", "Further filings that are not listed: {count}.")
        found.append(Message(text, count=len(filings) - _ACCOUNTS))
    return found


def _row(firm: str, end: date, *, history: bool) -> _Row:
    period = end.isoformat()
    return {FIRM_ID: firm, PERIOD: period, PERIOD_END: end, HISTORY: history, ANOMALIES: 0}


def _fill(row: _Row, filing: Filing, is_balance: bool, statement: Statement) -> None:
    if row.get(SOURCE, filing.source) == filing.source:
        row[SOURCE] = filing.source
    else:
        sources = (filing.source, row[SOURCE])
        row[SOURCE] = ", ".join(sources if is_balance else sources[::-1])
    row[BALANCE_FILED if is_balance else INCOME_FILED] = filing.filed
    row[FILED] = max(filing.filed, row.get(FILED, filing.filed))
    # The income statement has the last word, whichever file came first.
    for name, value in (filing.about | {SHORT_FORM: float(filing.short)}).items():
        if value != "" and not (is_balance and name in row):
            row[name] = value
    for code, value in statement.values.items():
        row[line_name(code) + (TEXT if isinstance(value, str) else "")] = value


def _table(rows: list[_Row], forms: Iterable[bool]) -> pl.DataFrame:
    schema: dict[str, Any] = dict.fromkeys((FIRM_ID, FIRM_NAME, PERIOD, SOURCE), pl.String)
    schema |= {PERIOD_END: pl.Date, HISTORY: pl.Boolean, ANOMALIES: ANOMALIES_TYPE}
    schema |= dict.fromkeys((FILED, BALANCE_FILED, INCOME_FILED), pl.Date)
    schema |= dict.fromkeys((SHORT_FORM, "kved"), pl.Float64)
    codes = (code for is_balance in forms for code in (BALANCE if is_balance else INCOME))
    schema |= dict.fromkeys(map(line_name, sorted(codes)), pl.Float64)
    schema |= {name: pl.String for row in rows for name in row if name.endswith(TEXT)}
    return pl.DataFrame(rows, schema=schema)


def _latest(rivals: list[Filing], is_balance: bool, warnings: list[Message]) -> Filing | None:
    """None where the latest were filed on one day, and differ."""
    chosen = max(rivals, key=lambda filing: filing.filed)
    about = {"firm": chosen.firm, "period": chosen.end.isoformat()}
    said = []
    for other in rivals:
        if other.filed < chosen.filed:
            text = Sentence(
                "filing.repeated",
                "Firm {firm} filed for {period} more than once: “{used}” is used, and "
                "“{other}” is not.",
            )
            said.append(Message(text, used=chosen.source, other=other.source, **about))
        elif _columns(other, is_balance) != _columns(chosen, is_balance):
            text = Sentence(
                "filing.conflict",
                "“{first}” and “{second}” give different figures for firm {firm} and the same "
                "period, and neither is the later. Remove one.",
            )
            _say(
                warnings, Message(text, first=chosen.source, second=other.source, firm=chosen.firm)
            )
            return None
    for message in said:
        _say(warnings, message)
    return chosen


def _columns(filing: Filing, is_balance: bool) -> tuple[Statement, Statement]:
    return filing.now[is_balance], filing.earlier[is_balance]


def _say(warnings: list[Message], message: Message) -> None:
    """A short form has two statements, which would each say the same."""
    if message not in warnings[-_LISTED:]:
        warnings.append(message)


def _unchecked(filings: Sequence[Filing]) -> list[Message]:
    signed = [excerpt(filing.source) or "XML" for filing in filings if filing.signed]
    text = Sentence(
        "filing.signature_unchecked",
        "The signature was not checked on the signed files ({count}): {names}.",
    )
    return [Message(text, count=len(signed), names=signed[:_LISTED])] if signed else []
