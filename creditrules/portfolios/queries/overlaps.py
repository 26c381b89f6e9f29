"""What a new upload's rows do to the portfolio's rows of the same firm and period."""

from dataclasses import dataclass

import polars as pl

from creditrules.portfolios.models import Revision
from creditrules.portfolios.storage import merging
from creditrules.portfolios.storage.filings import FORMS, IS_FILING, ORDER, STANDS, with_standing
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader
from scoring.language import Message, Sentence
from scoring.table import FAULT, FIRM_ID, PERIOD, PERIOD_END

_KEY = [FIRM_ID, PERIOD_END, ":undated"]
_EXAMPLES = 5
_SENTENCES = {
    "yields": Sentence(
        "upload.rows_yielded",
        "Rows that are not used, because the portfolio already has a later filing: {count}. "
        "See {examples}.",
    ),
    "partly": Sentence(
        "upload.form_yielded",
        "Rows of which only one form is used, because the portfolio already has a later filing of "
        "the other: {count}. See {examples}.",
    ),
    "joins": Sentence(
        "upload.forms_joined",
        "Rows whose form is joined to the other form, from an earlier upload: {count}. "
        "See {examples}.",
    ),
    "lacks": Sentence(
        "upload.form_lacking",
        "Rows that still lack a usable Form 1 or Form 2: {count}. Send the firm's latest filings "
        "of both in one upload. See {examples}.",
    ),
    "unranked": Sentence(
        "upload.filing_unranked",
        "Rows that replace others only because they are uploaded later: {count}. One side has no "
        "filing date, or both were filed on one day. Check that these figures are the newer: "
        "{examples}.",
    ),
}


@dataclass(frozen=True)
class Overlap:
    replaced: int
    """The portfolio's rows that give way, wholly or in one form."""
    meets_filing: bool
    """Some filing meets another, so the portfolio may have the form that the upload lacks."""
    warnings: list[Message]


def filings_overlap(table: pl.DataFrame, revision: Revision | None) -> Overlap | None:
    """None where neither side has a dated filing, so that the later upload simply wins."""
    if revision is None or not revision.rows:
        return None
    firms = FirmRange(str(table[FIRM_ID].min()), f"{table[FIRM_ID].max()!s}\0")
    stored, _inputs = UploadsReader.of(revision).parts(firms, columns=())
    if not stored or not any(FORMS[0] in part.columns for part in (*stored, table)):
        return None
    last = len(revision.upload_ids)
    ours = _keys(table.with_columns(pl.lit(last, pl.Int32).alias(ORDER)))
    earlier = [_keys(part) for part in stored]
    ours = with_standing(pl.concat([*earlier, ours]), list(merging.KEY)).filter(
        pl.col(ORDER) == last
    )
    theirs = merging.merge(earlier).select(*merging.KEY, *FORMS, FAULT)
    pairs = ours.with_columns(merging.UNDATED).join(
        theirs, on=_KEY, nulls_equal=True, suffix=":theirs", maintain_order="left"
    )

    def any_form(*conditions: str) -> pl.Expr:
        return pl.any_horizontal(
            pl.all_horizontal(_facts(form)[name] for name in conditions) for form in FORMS
        )

    stands, their_filing = any_form("stands"), any_form("theirs")
    replaces = ~IS_FILING | any_form("stands", "theirs") | (stands & ~their_filing)
    # The form that is kept brings its row's fault along, and a table has no form to keep.
    spoiled = pl.col(FAULT + ":theirs").is_not_null()
    lacks = stands & any_form("idle") & ~their_filing
    lacks |= stands & any_form("idle", "theirs") & spoiled
    kinds = {
        "yields": IS_FILING & ~stands,
        "partly": stands & any_form("loses"),
        "joins": stands & any_form("theirs", "absent") & ~lacks,
        "lacks": lacks,
        "unranked": (replaces & (their_filing != IS_FILING)) | any_form("stands", "same day"),
    }
    found = {
        kind: pairs.filter(where).unique(_KEY, maintain_order=True) for kind, where in kinds.items()
    }
    warnings = [_warning(_SENTENCES[kind], rows) for kind, rows in found.items() if rows.height]
    meets_filing = not pairs.filter(IS_FILING & their_filing).is_empty()
    return Overlap(pairs.filter(replaces).unique(_KEY).height, meets_filing, warnings)


def _facts(form: str) -> dict[str, pl.Expr]:
    ours, theirs, stands = pl.col(form), pl.col(form + ":theirs"), pl.col(form + STANDS)
    return {
        "stands": stands,
        "idle": ~stands,
        "loses": ours.is_not_null() & ~stands,
        "absent": ours.is_null(),
        "theirs": theirs.is_not_null(),
        "same day": ours.eq_missing(theirs),
    }


def _keys(table: pl.DataFrame) -> pl.DataFrame:
    dates = (pl.col(f) if f in table.columns else pl.lit(None, pl.Date).alias(f) for f in FORMS)
    fault = pl.col(FAULT) if FAULT in table.columns else pl.lit(None, pl.String).alias(FAULT)
    keys = table.select(FIRM_ID, PERIOD, PERIOD_END, ORDER, *dates, fault)
    return keys.filter(merging.gets_result(table))


def _warning(text: Sentence, rows: pl.DataFrame) -> Message:
    named = rows.select(FIRM_ID, PERIOD).head(_EXAMPLES).iter_rows()
    examples = [f"{firm[:40]} {period[:20]}".strip() for firm, period in named]
    return Message(text, count=rows.height, examples=examples)
