"""The grammar of a cell. It is read under both decimal marks; `numbers` then chooses one."""

import re
from collections.abc import Collection
from functools import lru_cache

import polars as pl

from scoring.formats.tables.money import CURRENCIES, SCALES
from scoring.formats.tables.sheets import NATIVE
from scoring.numbers import INVISIBLE, MINUS_SIGNS, SPACES

BLANKS = frozenset(
    """- -- --- (-) n/a n.a. n.a na nan null н/д н.д. н.д н\\д ? ?? ??? . … ... \\n <na>""".split()  # noqa: SIM905
)
_ERRORS = (
    r"^(#(n/a|div/0!|value!|ref!|name\?|num!|null!|spill!|calc!|error!|н/д|дел/0!|діл/0!|знач!|"
    r"ссылка!|посилання!|имя\?|ім'я\?|число!|пусто!|nv|wert!)|err:[0-9]{3})$"
)
_CURRENCY = rf"(?i:(?:{'|'.join(CURRENCIES.values())})\.?(?: сша)?)"
_SCALES = {**SCALES, 1.0: "ones"}
_SUFFIX = rf"(?i)([0-9.,)]) ?({'|'.join(_SCALES.values())})\.?(\)?)$"
_BLANK_LOSS = r"^[(\[{<（][\s_-]*(-[.,]-+\s*)?[)\]}>）]$"
_EXPONENT = "([eE][+-]?[0-9]{1,3})?"
_NUMBER_LIKE = re.compile(r"[-−–(+\s]*[0-9.,][0-9.,'’\s]*([eE][+-]?[0-9]+)?[%)\s]*")


def is_number(cell: str) -> bool:
    """Roughly: enough to tell a row of values from a header."""
    return cell.startswith(NATIVE) or bool(len(cell) < 50 and _NUMBER_LIKE.fullmatch(cell))


def currencies(texts: pl.Series) -> set[str]:
    """The currencies that some headers or numbers name."""
    if texts.is_empty():
        return set()
    return {code for code in CURRENCIES if in_currency(texts, code).any()}


def in_currency(texts: pl.Series, code: str) -> pl.Series:
    return texts.str.contains(rf"(?i)(^|\P{{L}})({CURRENCIES[code]})(\P{{L}}|$)")


def tidy(text: pl.Expr) -> pl.Expr:
    """Without invisible signs, outer spaces, and the wrappers that keep a cell text in Excel."""
    text = text.str.replace_all(f"[{INVISIBLE}]", "").str.strip_chars()
    return text.str.replace(r"""^(?:="(.*)"|'([-+=@0-9].*))$""", "${1}${2}")


def parse(
    cells: pl.Series, labels: Collection[str] = (), *, money: bool = False, ratio: bool = False
) -> pl.DataFrame:
    """The columns are `text` (null if blank), `point` and `comma` (the number under each mark,
    or null), and whether it is `unknown` (as "n/a" is), a `percent`, an `error` or `native`.
    `labels` are names that must not pass for blanks. With `money`, a number may have a word such
    as "M" or "тис." after it, and then has a `scale`. A `ratio` may end in x.
    """
    frame = cells.to_frame("text").lazy()
    *steps, last = _grammar((BLANKS | {""}).difference(labels), money, ratio)
    for step in steps:
        frame = frame.with_columns(**step)
    return frame.select(**last).collect()


@lru_cache
def _grammar(blanks: frozenset[str], money: bool, ratio: bool) -> list[dict[str, pl.Expr]]:
    """Step by step. Building the expressions takes longer than reading a short column with them."""
    text, body, word = pl.col("text"), pl.col("body"), pl.col("word")
    bracketed = body.str.contains(r"^\([^+-]*\)$")
    trailing = body.str.contains(r"^[0-9][^+-]*-$")
    number = {
        "point": _number(body, r"\.", ","),
        "comma": pl.when("native")
        .then(_number(body, r"\.", ","))
        .otherwise(_number(body, ",", r"\.")),
    }
    factor = pl.when("negative").then(-1.0).otherwise(1.0)
    divisor = pl.when("percent").then(100.0).otherwise(1.0)
    suffix = body.str.extract(_SUFFIX, 2)
    scale = pl.coalesce(
        pl.when(pl.col("suffix").str.contains(f"(?i)^(?:{words})$")).then(size)
        for size, words in _SCALES.items()
    )
    times = body.str.replace(r"(?i)([0-9)]) ?[xх×](\)?)$", "${1}${2}")
    scaled = [
        {"suffix": suffix, "body": body.str.replace(_SUFFIX, "${1}${3}")},
        {"scale": scale},
    ]
    return [
        {"native": text.str.starts_with(NATIVE), "text": tidy(text.str.strip_prefix(NATIVE))},
        # A tab or a line break stays, since it parts two numbers and not the groups of one.
        {
            "body": text.str.replace_all(f"[{MINUS_SIGNS}]", "-").str.replace_all(
                f"[{SPACES}]+", " "
            )
        },
        {
            "word": body.str.to_lowercase(),
            "percent": body.str.contains(r"%\s*\)?$"),
            "body": body.str.replace(r"\s*%\s*(\)?)$", "${1}").str.replace(
                rf"^([-+(]?)\s*{_CURRENCY}\s*|\s*{_CURRENCY}(\)?)$", "${1}${2}"
            ),
        },
        *([{"body": pl.when("percent").then(body).otherwise(times)}] if ratio else []),
        *(scaled if money else [{"scale": pl.lit(None, pl.Float64)}]),
        {
            "error": word.str.contains(_ERRORS),
            "blank": word.is_in(list(blanks)) | (body == "-") | body.str.contains(_BLANK_LOSS),
            "negative": bracketed | trailing,
            "body": pl.when(bracketed)
            .then(body.str.slice(1, body.str.len_chars() - 2))
            .when(trailing)
            .then(body.str.strip_suffix("-"))
            .otherwise(body)
            .str.strip_chars()
            .str.replace(r"^([+-])\s+", "${1}"),
        },
        {
            "text": pl.when(~pl.col("blank")).then(text),
            **{mark: value * factor / divisor + 0.0 for mark, value in number.items()},
            "unknown": pl.col("blank") & word.str.contains(r"[\p{L}?]"),
            **{name: pl.col(name) for name in ("percent", "error", "native", "scale")},
        },
    ]


def _number(body: pl.Expr, mark: str, other: str) -> pl.Expr:
    groups = "|".join(f"({sign}[0-9]{{3}})+" for sign in (other, " ", "['’ʼ]"))
    whole = f"([0-9]+|[1-9][0-9]{{0,2}}({groups}))"
    pattern = f"^[+-]?({whole}({mark}[0-9]*)?|{mark}[0-9]+){_EXPONENT}$"
    digits = body.str.replace_all(f"{other}|[ '’ʼ]", "").str.replace(",", ".", literal=True)
    value = digits.cast(pl.Float64, strict=False)
    infinity = body.str.replace("∞", "inf", literal=True).cast(pl.Float64, strict=False)
    return (
        pl.when(body.str.contains(pattern) & value.is_finite())
        .then(value)
        .when(body.str.contains("^[+-]?((?i:inf|infinity)|∞)$"))
        .then(infinity)
    )
