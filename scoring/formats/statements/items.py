"""Statement items from columns of Form 1 and Form 2 lines."""

from collections.abc import Collection, Iterable, Sequence

import polars as pl

from scoring.formats.anomalies import INTERIM, Anomaly, with_anomaly
from scoring.formats.statements import lines as forms
from scoring.formats.statements.lines import line_code, line_name
from scoring.items import item_name
from scoring.language import Message, Sentence
from scoring.table import ESTIMATE, HEADER, HISTORY, PARTIAL, PERCENT, TEXT

SHORT_FORM = "short_form"

_BALANCE_FILED, _INCOME_FILED, _SHORT, _MICRO = ":balance", ":income", ":short", ":micro"
_NO_VALUE = pl.lit(None, pl.Float64)
_CHECKS = (
    (Anomaly.SIDES_DIFFER, 1300, (1900,), ()),
    (Anomaly.ASSETS_DIFFER, 1300, (1095, 1195), (1200,)),
    (Anomaly.LIABILITIES_DIFFER, 1900, (1495, 1595, 1695), (1700, 1800)),
)
_ROUNDING = 0.05
"""Half of the last digit that is filed."""


def with_items(
    table: pl.DataFrame, keep: Collection[str] = (), *, whole_forms: bool = False
) -> tuple[pl.DataFrame, list[Message]]:
    """Replace `line_…` columns with items. Lines named in `keep` stay as well.

    In `whole_forms`, as in filings, a line that is absent was left blank.
    """
    lines = _Lines(table)
    if not lines.codes:
        return table, []
    # No item holds these, and a balance sheet that has them does not add up without them.
    rare = [line_name(code) for code in (1200, 1700, 1800) if lines.has(code)]
    keep = {*keep, *(name for name in rare if (table[name] != 0).any())}
    table = table.with_columns(lines.filed())
    columns: dict[str, pl.Expr] = {}
    warnings = []
    for item, codes in forms.ITEM_LINES.items():
        value, text = lines.item(item, codes)
        if value is None:
            continue
        estimated = pl.col(_MICRO) & value.is_not_null()
        partial = None if whole_forms else lines.partial(item, codes)
        if item in table.columns:
            given = _column(table, item + TEXT, pl.String())
            blank = pl.col(item).is_null() & given.is_null()
            value = pl.when(blank).then(value).otherwise(pl.col(item))
            text = pl.when(blank).then(text).otherwise(given)
            estimated &= blank
            partial = None if partial is None else partial & blank
        if partial is not None:
            columns[item + PARTIAL] = (partial & value.is_not_null()).fill_null(False)
        if item == "operating_profit" and table[_MICRO].any():
            columns[item + ESTIMATE] = estimated
        columns |= {item: value, item + TEXT: text} if lines.have_text else {item: value}
        columns |= _header_of_bad_line(table, item, codes)
        if lines.has_any(codes) and (lacking := [abs(c) for c in codes if not lines.has(c)]):
            warnings.append(_partial(item, lacking))
    columns |= {
        name: lines.sum([code]) for code in lines.codes if (name := line_name(code)) in keep
    }
    if lines.have_income:
        columns[SHORT_FORM] = pl.coalesce(
            _column(table, SHORT_FORM, pl.Float64()),
            pl.when(_INCOME_FILED).then(pl.col(_SHORT).cast(pl.Float64)),
        )
    table = table.with_columns(**columns, **{INTERIM: pl.lit(True)})
    table = table.drop(n for n in columns if n.endswith(PARTIAL) and not table[n].any())
    current = ~_column(table, HISTORY, pl.Boolean()).fill_null(False)
    for anomaly, broken in lines.checks():
        table = with_anomaly(table, anomaly, broken & current)
    spent = [line_name(code) for code in lines.codes if line_name(code) not in keep]
    extras = [name + suffix for name in spent for suffix in (TEXT, PERCENT, HEADER)]
    return table.drop(
        *spent, *extras, _BALANCE_FILED, _INCOME_FILED, _SHORT, _MICRO, strict=False
    ), warnings


def _header_of_bad_line(table: pl.DataFrame, item: str, codes: Iterable[int]) -> dict[str, pl.Expr]:
    names = [name for name in map(line_name, codes) if name + HEADER in table.columns]
    headers = [pl.when(pl.col(name + TEXT).is_not_null()).then(name + HEADER) for name in names]
    own = _column(table, item + HEADER, pl.String())
    return {item + HEADER: pl.coalesce(own, *headers)} if headers else {}


def _partial(item: str, lacking: list[int]) -> Message:
    return Message(
        Sentence(
            "statement.lines_absent",
            "“{item}” is counted without lines that the file does not have: {lines}.",
        ),
        item=item_name(item),
        lines=lacking,
    )


def _column(table: pl.DataFrame, name: str, kind: pl.DataType) -> pl.Expr:
    return pl.col(name) if name in table.columns else pl.lit(None, kind)


def _any(conditions: Iterable[pl.Expr]) -> pl.Expr:
    return pl.any_horizontal(pl.lit(False), *conditions)


class _Lines:
    def __init__(self, table: pl.DataFrame) -> None:
        self.names = set(table.columns)
        self.codes = [code for name in table.columns if (code := line_code(name)) in forms.LINES]
        self.have_text = any(line_name(code) + TEXT in self.names for code in self.codes)
        self.have_income = any(code in forms.INCOME for code in self.codes)

    def has(self, code: int) -> bool:
        return line_name(code) in self.names

    def has_any(self, codes: Iterable[int]) -> bool:
        return any(map(self.has, codes))

    def filed(self) -> list[pl.Expr]:
        """Which forms each row has. Exports write 0 for a blank line, so 0 proves nothing."""
        short = ~self._filled(forms.FULL_FORM_SIGNS) if self.have_income else pl.lit(False)
        if SHORT_FORM in self.names:
            short = (pl.col(SHORT_FORM) == 1).fill_null(short)
        return [
            self._filled(forms.BALANCE).alias(_BALANCE_FILED),
            self._filled(forms.INCOME).alias(_INCOME_FILED),
            short.alias(_SHORT),
            (short & self._filled(forms.MICRO_LINES)).alias(_MICRO),
        ]

    def item(self, item: str, codes: Sequence[int]) -> tuple[pl.Expr | None, pl.Expr]:
        """Its value, if the table has the lines, and the text of a line that is no number."""
        enough = self.has_any(codes)
        if item == "total_liabilities":
            enough = self.has(1595) and self.has(1695)
        value, text = self.sum(codes) if enough else None, self._text(codes)
        if value is not None and codes[-1] < 0 and not all(map(self.has, codes)):
            # A blank profit may be a loss, whose line the table lacks.
            value = pl.when(self._filled(codes)).then(value)
        if item == "operating_profit" and all(map(self.has, (2000, 2050, 2180))):
            short = forms.SHORT_OPERATING_PROFIT
            value = pl.when(_SHORT).then(self.sum(short)).otherwise(value)
            text = pl.when(_SHORT).then(self._text(short)).otherwise(text)
        if item == "operating_profit" and self.has_any(forms.MICRO_LINES):
            micro = forms.MICRO_OPERATING_PROFIT
            whole = all(map(self.has, (2000, 2050, 2165)))
            value = pl.when(_MICRO).then(self.sum(micro) if whole else _NO_VALUE).otherwise(value)
            text = pl.when(_MICRO).then(self._text(micro)).otherwise(text)
        return value, text

    def partial(self, item: str, codes: Sequence[int]) -> pl.Expr | None:
        """The rows in which a line that the table lacks could change the item."""
        if item == "operating_profit":
            if self.has(2120) and self.has(2160):
                return None
            return (
                pl.when(_MICRO)
                .then(not self.has(2160))
                .otherwise(pl.col(_SHORT) & (not self.has(2120)))
            )
        lacking = {code for code in codes if not self.has(code)}
        # A profit that is filled in leaves no room for a loss, nor a loss for a profit.
        if not lacking or codes[-1] < 0:
            return None
        if lacking == {1700} and self.has(1495) and (self.has(1300) or self.has(1900)):
            total = self.sum([1900 if self.has(1900) else 1300])
            return (total - self.sum([1495, 1595, 1695, 1800])).abs() > _ROUNDING
        return ~pl.col(_SHORT) if lacking <= forms.NOT_IN_SHORT_FORMS else pl.lit(True)

    def sum(self, codes: Sequence[int]) -> pl.Expr:
        known = pl.col(_BALANCE_FILED if abs(codes[0]) in forms.BALANCE else _INCOME_FILED)
        if all(abs(code) in forms.NOT_IN_SHORT_FORMS for code in codes):
            known &= ~pl.col(_SHORT) | self._filled(codes)
        if all(abs(code) in forms.NOT_IN_MICRO_FORM for code in codes):
            known &= ~pl.col(_MICRO) | self._filled(codes)
        parts = [self._signed(code) for code in codes if self.has(code)]
        total = pl.sum_horizontal(parts)
        if len(codes) == 2 and codes[1] < 0 and len(parts) == 2:
            # One loss, written both as a negative profit and on the loss line.
            total = pl.when(parts[0] == parts[1]).then(parts[0]).otherwise(total)
        if len(parts) > 1:
            total = total.round(6)  # 0.1 + 0.2 - 0.3 must be 0, or a ratio over it is enormous.
        return pl.when(known & self._text(codes).is_null()).then(total + pl.lit(0.0))

    def checks(self) -> list[tuple[Anomaly, pl.Expr]]:
        return [
            (anomaly, (self.sum([total]) - self.sum([*parts, *rare])).abs() > _ROUNDING)
            for anomaly, total, parts, rare in _CHECKS
            if all(map(self.has, (total, *parts)))
        ]

    def _signed(self, code: int) -> pl.Expr:
        value = pl.col(line_name(code)).fill_null(0.0)
        value = value.abs() if abs(code) in forms.UNSIGNED else value
        return value if code > 0 else 0.0 - value

    def _filled(self, codes: Iterable[int]) -> pl.Expr:
        present = [code for code in codes if self.has(code)]
        numbers = _any((pl.col(line_name(code)) != 0).fill_null(False) for code in present)
        return numbers | self._text(present).is_not_null()

    def _text(self, codes: Iterable[int]) -> pl.Expr:
        """The first cell that is no number, with its line, so that a reason names both."""
        texts = [
            pl.col(line_name(code) + TEXT) + f" ({line_name(code)})"
            for code in codes
            if line_name(code) + TEXT in self.names
        ]
        return pl.coalesce(texts) if texts else pl.lit(None, pl.String)
