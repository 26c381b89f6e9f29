"""The results of a whole firm table, as a table."""

import polars as pl

from scoring.definition import Definition
from scoring.language import decode
from scoring.system import System
from scoring.table import FIRM_ID, HISTORY, IDENTITY

PIECE_ROWS = 125_000
"""A larger table is scored in pieces, so that the engine's working arrays stay small."""
_PLACE = ":place"


def score_table(system: System, table: pl.DataFrame) -> pl.DataFrame:
    """One result for each row that is not history, in the table's order.

    The columns are the table's identity columns, then `score` (null if unscored), `rank` (the
    grade's place in the scale from 0, null if none), `grade`, `class`, `decision`, `status`,
    `reason` and `notes` (encoded messages: see `render_remarks`), and `flags`.
    """
    if table.height <= PIECE_ROWS:
        return _score_piece(system, table)
    # A firm's rows stay in one piece, since they feed each other's averages.
    firms = table[FIRM_ID]
    starts = (firms != firms.shift()).fill_null(True).arg_true()
    if len(starts) == firms.hash().n_unique():
        targets = pl.Series(range(0, table.height, PIECE_ROWS)).cast(starts.dtype)
        cuts = starts.gather(starts.search_sorted(targets, "right") - 1).unique().sort().to_list()
        ends = [*cuts[1:], table.height]
        return pl.concat(_score_piece(system, table[a:b]) for a, b in zip(cuts, ends, strict=True))
    lots = firms.hash() % -(-table.height // PIECE_ROWS)
    table = table.with_row_index(_PLACE)
    results = []
    for lot in lots.unique():
        piece = table.filter(lots == lot)
        places = _without_history(piece, piece)[_PLACE]
        results.append(_score_piece(system, piece.drop(_PLACE)).with_columns(places))
    return pl.concat(results).sort(_PLACE).drop(_PLACE)


def _score_piece(system: System, table: pl.DataFrame) -> pl.DataFrame:
    identity = table.select(name for name in IDENTITY if name in table.columns)
    results = system.evaluate(table).frame().hstack(identity)
    return _without_history(results.select(*identity.columns, pl.exclude(identity.columns)), table)


def _without_history(rows: pl.DataFrame, table: pl.DataFrame) -> pl.DataFrame:
    return rows.filter(~table[HISTORY].fill_null(False)) if HISTORY in table.columns else rows


def render_remarks(results: pl.DataFrame, definition: Definition | None = None) -> pl.DataFrame:
    """`reason` and `notes` as text: in English, or given the definition, the current language."""

    def sentences(stored: str) -> str:
        if definition is None:
            return " ".join(message.english() for message in decode(stored))
        return " ".join(message.render(definition.text) for message in decode(stored))

    for name in ("reason", "notes"):
        if name in results.columns:
            stored = results[name].cast(pl.String).fill_null("")
            texts = {each: sentences(each) for each in stored.unique()}
            results = results.with_columns(stored.replace_strict(texts, return_dtype=pl.String))
    return results
