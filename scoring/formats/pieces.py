"""Scoring a large table a piece at a time, so that the engine's working arrays stay small."""

import polars as pl

from scoring.system import System
from scoring.table import FIRM_ID, HISTORY, score_table

PIECE_ROWS = 125_000
_PLACE = ":place"


def score_in_pieces(system: System, table: pl.DataFrame) -> pl.DataFrame:
    """As `score_table`. A firm's rows stay together, since they feed each other's averages."""
    if table.height <= PIECE_ROWS:
        return score_table(system, table)
    firms = table[FIRM_ID]
    starts = (firms != firms.shift()).fill_null(True).arg_true()
    if len(starts) == firms.hash().n_unique():
        targets = pl.Series(range(0, table.height, PIECE_ROWS)).cast(starts.dtype)
        cuts = starts.gather(starts.search_sorted(targets, "right") - 1).unique().sort().to_list()
        ends = [*cuts[1:], table.height]
        return pl.concat(score_table(system, table[a:b]) for a, b in zip(cuts, ends, strict=True))
    lots = firms.hash() % -(-table.height // PIECE_ROWS)
    table = table.with_row_index(_PLACE)
    results = []
    for lot in lots.unique():
        piece = table.filter(lots == lot)
        real = piece.filter(~piece[HISTORY].fill_null(False)) if HISTORY in piece.columns else piece
        results.append(score_table(system, piece.drop(_PLACE)).with_columns(real[_PLACE]))
    return pl.concat(results).sort(_PLACE).drop(_PLACE)
