"""Whose statements some files are, and whether a balance sheet and an income statement may meet."""

import re
from collections.abc import Sequence
from typing import Literal

import polars as pl

from scoring.formats.errors import Choice, Question, ReadError, excerpt
from scoring.formats.statements.lines import BALANCE, INCOME, line_code
from scoring.formats.tables.header_meanings import squeezed, word_set
from scoring.formats.tables.identity import CODE_DIGITS
from scoring.formats.tables.reading import Column, Reading
from scoring.formats.tables.sheets import Row, shown
from scoring.items import BALANCE_ITEMS, INCOME_ITEMS
from scoring.language import Message, Sentence
from scoring.names import column_key
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD, PERIOD_END, TEXT

Part = tuple[str, Reading]
Form = Literal["balance", "income"]

_CODE = re.compile(
    r"(?i)(?:[єеe][дг][рp][пn][оo][уy]|edrpou|\b(?:tin|tax id)\b|"
    r"ідентифікаційний (?:код|номер)|код (?:підприємства|компанії|позичальника)|"
    r"(?:firm|company|registration) (?:code|id|no|number))"
    r"\W*((?:[0-9]\t){7}[0-9]|[0-9](?:[ -]?[0-9]){4,11})"
)
_LABELLED = re.compile(
    r"(?i)^(?:п[іi]дприємство|company|firm|borrower|позичальник)[:\t]\s*([^\t]+)"
)
_LEGAL = re.compile(
    r"\b(?:ТОВ|ТзОВ|ПП|ПрАТ|ПАТ|АТ|ДП|КП|ФГ|ФОП)\s+(?:[«“\"][^»”\"\t]+|\w+)|"
    r"[\w&-]+,? (?i:llc|ltd|limited|inc|plc|gmbh|corp|jsc)\b"
)
_FIRM_WORDS = word_set(
    "firm; company; borrower; client; customer; counterparty; debtor; obligor; entity; issuer; "
    "organisation; organization; taxpayer; edrpou; okpo; inn; lei; cik; gvkey; symbol; єдрпоу; "
    "окпо; інн; боржник; боржника; організація; організації; підприємства; компанії; фірми; "
    "позичальника; клієнта; контрагента; платник; платника"
)
_KINDS_OF_FIGURES = word_set(
    "actual; actuals; audited; unaudited; reported; restated; consolidated; group; final; budget; "
    "plan; forecast; figures; data; balance; факт; фактично; план; прогноз; дані; звіт; сальдо"
)
"""Headings that pass for a firm, and that two firms' files may well share."""
_ID_WORDS = word_set(
    "id; no; nr; num; number; ref; reference; key; code; name; legal; full; short; of; the; "
    "код; номер; назва; найменування; повна; повне; скорочена; скорочене"
)


def forms_in(table: pl.DataFrame) -> set[Form]:
    """The statements of which a table has figures."""
    return {form for c in table if c.count() and (form := form_of(c.name.removesuffix(TEXT)))}


def form_of(name: str) -> Form | None:
    if name in BALANCE_ITEMS or line_code(name) in BALANCE:
        return "balance"
    return "income" if name in INCOME_ITEMS or line_code(name) in INCOME else None


def check_titles(reading: Reading, rows: Sequence[Row], firm: str) -> None:
    """Ask if a sheet that was read as one firm's names a firm that was not understood."""
    if firm or not (reading.numbered or is_of_one_firm(reading.table)):
        return
    lines = ["\t".join(shown(cell)[:300] for cell in row if cell)[:1000] for row in rows]
    codes = [re.sub(r"\D", "", code) for line in lines for code in _CODE.findall(line)]
    names = {squeezed(found[1]): found[1] for found in map(_LABELLED.match, lines) if found}
    own = "" if reading.numbered else reading.table[FIRM_ID][0]
    unread = [code for code in codes if not _same(code, own)]
    if unread or (len(names) > 1 and len(codes) < 2):
        raise Question(
            "firm",
            [Choice(code, code) for code in dict.fromkeys(codes)],
            Sentence(
                "table.firm_unclear",
                "The sheet names “{text}”, and it is not clear whose figures it holds. If all are "
                "of one firm, what is its code? If not, send each firm in a file of its own.",
            ),
            text=excerpt(unread[0] if unread else list(names.values())[1]),
        )
    reading.mentions = {squeezed(name) for line in lines for name in _LEGAL.findall(line)}


def check_rows(reading: Reading, title: Sequence[Row], firm: str) -> None:
    """Without its firm, a row has no earlier period: so ask of whatever may give the firm."""
    if firm or not reading.numbered or reading.table[PERIOD_END].drop_nulls().n_unique() < 2:
        return
    for column in filter(_may_give_firms, reading.columns):
        yes = Sentence("table.column_gives_firms", "Yes: it is the firm's code")
        no = Sentence("table.column_gives_no_firms", "No: leave it out")
        raise Question(
            "columns",
            [
                Choice(f"{column.handle}={FIRM_ID}", Message(yes)),
                Choice(f"{column.handle}=", Message(no)),
            ],
            Sentence("table.firm_column_question", "Does “{column}” say which firm a row is of?"),
            column=excerpt(column.header),
        )
    if _may_be_of_one_firm(reading):
        check_titles(reading, title, firm)


def _may_give_firms(column: Column) -> bool:
    words = set(column_key(column.header).split("_")) - _ID_WORDS
    return bool(column.key and not column.known and words and words <= _FIRM_WORDS)


def settle_firms(parts: Sequence[Part], firm: str) -> None:
    """Give each part its firm. `firm` is the user's word that all statements are of that one."""
    if firm:
        lines = any(line_code(column.key) for _, part in parts for column in part.columns)
        # Beside line codes it is a state code, and must meet the one in the firm's filings.
        if lines and re.fullmatch("[0-9]{4,}", firm):
            firm = firm.zfill(CODE_DIGITS)
        for name, part in parts:
            _give_firm(name, part, firm)
    elif len(parts) > 1:
        _match_names(parts)
        _keep_files_apart(parts)
        _check_firms(parts)
    for _, part in parts:
        if part.unnamed:
            text = Sentence(
                "table.firm_from_name",
                "The statement does not give the firm's code, so it goes by “{firm}”.",
            )
            part.warnings.append(Message(text, firm=part.table[FIRM_ID][0]))


def is_of_one_firm(table: pl.DataFrame) -> bool:
    codes = table[FIRM_ID]
    return len(codes) > 0 and codes[0] == codes[-1] and bool((codes == codes[0]).all())


def _may_be_of_one_firm(part: Reading) -> bool:
    if part.numbered:
        return part.table[PERIOD].n_unique() == part.table.height
    return is_of_one_firm(part.table)


def _same(code: str, other: str) -> bool:
    return code.lstrip("0") == other.lstrip("0")


def _name(part: Reading, firm: str) -> None:
    part.table = part.table.with_columns(pl.lit(firm).alias(FIRM_ID))


def _goes_by_name(part: Reading) -> bool:
    table = part.table
    return FIRM_NAME in table.columns and table[FIRM_ID].equals(table[FIRM_NAME])


def _give_firm(name: str, part: Reading, firm: str) -> None:
    if not _may_be_of_one_firm(part):
        if not part.numbered and not forms_in(part.table):
            return  # Expert inputs for many firms.
        text = Sentence(
            "table.not_one_firm",
            "“{name}” holds several firms, so it is not all of the firm {firm}.",
        )
        raise ReadError(text, name=excerpt(name), firm=firm)
    own = part.table[FIRM_ID][0]
    coded = any(column.key == FIRM_ID for column in part.columns)
    # A sideways table's heading, such as "Actual", passes for a code.
    if coded and (own.isdecimal() or part.facts.get("layout") != "columns"):
        if not _same(own, firm):
            text = Sentence("table.other_firm", "“{name}” is of the firm {own}, and not of {firm}.")
            raise ReadError(text, name=excerpt(name), own=excerpt(own), firm=firm)
        firm = max(own, firm, key=len)
    _name(part, firm)
    part.numbered = part.unnamed = False


def _match_names(parts: Sequence[Part]) -> None:
    """A statement with only a name is of the one firm that has that name and a code."""
    named = [p for _, p in parts if _goes_by_name(p) and is_of_one_firm(p.table)]
    coded = [
        part.table.select(FIRM_NAME, FIRM_ID).drop_nulls()
        for _, part in parts
        if named and FIRM_NAME in part.table.columns and not _goes_by_name(part)
    ]
    codes: dict[str, set[str]] = {}
    for name, code in pl.concat(coded).unique().iter_rows() if coded else ():
        codes.setdefault(squeezed(name), set()).add(code)
    for part in named:
        if len(found := codes.get(squeezed(part.table[FIRM_ID][0]), set())) == 1:
            _name(part, max(found))


def _keep_files_apart(parts: Sequence[Part]) -> None:
    """Files may share a name, and a workbook's sheets may speak of different firms."""
    owners: dict[str, list[Reading]] = {}
    for _, part in parts:
        if part.unnamed:
            firm = part.table[FIRM_ID][0]
            seen = owners.setdefault(firm, [])
            first = next((other for other in seen if _may_share_firm(part, other)), None)
            if first is None:
                seen.append(first := part)
            first.mentions = first.mentions or part.mentions
            if place := next(n for n, other in enumerate(seen) if other is first):
                _name(part, f"{firm} ({place + 1})")


def _may_share_firm(part: Reading, other: Reading) -> bool:
    differ = part.mentions and other.mentions and not part.mentions & other.mentions
    return part.file == other.file and not differ


def halves(parts: Sequence[Part]) -> tuple[list[Part], list[Part]]:
    """The parts that hold only a balance sheet, and those that hold only an income statement."""
    forms = [forms_in(part.table) for _, part in parts]
    balances = [part for part, own in zip(parts, forms, strict=True) if own == {"balance"}]
    return balances, [part for part, own in zip(parts, forms, strict=True) if own == {"income"}]


def _check_firms(parts: Sequence[Part]) -> None:
    balances, incomes = halves(parts)
    if not balances or not incomes:
        return
    lone = _without_partner(balances, incomes), _without_partner(incomes, balances)
    pairs = ((first, second) for first in lone[0] for second in lone[1])
    pair = next((p for p in pairs if not (_has_codes(p[0][1]) and _has_codes(p[1][1]))), None)
    if pair is None:
        return
    names = {"balance": excerpt(pair[0][0]), "income": excerpt(pair[1][0])}
    statements = [part for _, part in parts if forms_in(part.table)]
    codes = {part.table[FIRM_ID][0] for part in statements if _has_codes(part)}
    if len(codes) > 1 or not all(map(_may_be_of_one_firm, statements)):
        text = Sentence(
            "table.firms_unmatched",
            "Nothing shows which firms of “{balance}” and “{income}” are the same. Give the firms' "
            "codes in both, or send one firm's statements at a time.",
        )
        raise ReadError(text, **names)
    text = Sentence(
        "table.firm_question",
        "Nothing shows that “{balance}” and “{income}” are of one firm. If they are, what is its "
        "code? If not, send them apart.",
    )
    raise Question("firm", [Choice(code, code) for code in codes], text, **names)


def _has_codes(part: Reading) -> bool:
    if part.numbered or part.unnamed or _goes_by_name(part):
        return False
    return part.facts.get("layout") != "columns" or part.table[FIRM_ID][0].isdecimal()


def _is_no_firm(heading: str) -> bool:
    return set(column_key(heading).split("_")) <= _KINDS_OF_FIGURES


def _without_partner(ours: list[Part], theirs: list[Part]) -> list[Part]:
    apart = len({part.file for _, part in (*ours, *theirs)}) > 1

    def codes(part: Reading) -> pl.Series:
        if apart and is_of_one_firm(part.table) and _is_no_firm(part.table[FIRM_ID][0]):
            return part.table[FIRM_ID].clear()
        return part.table[FIRM_ID].str.strip_chars_start("0")[: 0 if part.numbered else None]

    known = pl.concat([codes(part) for _, part in theirs]).implode()
    return [(name, part) for name, part in ours if not codes(part).is_in(known).any()]


def check_periods(parts: Sequence[Part]) -> None:
    """A statement without a period cannot be shown to belong with one that has a period."""
    statements = [(n, p.table, forms_in(p.table)) for n, p in parts if not p.numbered]
    dated = [
        (name, table) for name, table, forms in statements if forms and table[PERIOD_END].count()
    ]
    for name, table, forms in statements:
        if not forms or (table[PERIOD] != "").any():
            continue
        firms = table[FIRM_ID].str.strip_chars_start("0").implode()
        for other, theirs in dated:
            if set(filter(form_of, table.columns)) & set(theirs.columns):
                continue
            same = pl.col(FIRM_ID).str.strip_chars_start("0").is_in(firms)
            ends = theirs.filter(same)[PERIOD_END].drop_nulls().unique().sort(descending=True)
            if len(ends):
                raise Question(
                    "period",
                    [Choice(str(end), str(end)) for end in ends.head(5)],
                    Sentence(
                        "table.join_period_question",
                        "“{name}” states no period, so nothing shows that it belongs with "
                        "“{other}”. What is its period?",
                    ),
                    name=excerpt(name),
                    other=excerpt(other),
                )
