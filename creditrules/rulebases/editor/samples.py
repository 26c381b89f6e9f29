"""The real firms that the editor draws, checks and tries a draft on."""

import numpy as np
import polars as pl
from django.utils.translation import gettext as _

from creditrules.accounts.models import User
from creditrules.errors import Refusal
from creditrules.rulebases.editor.questions import Answer, AtRevision
from creditrules.rulebases.hooks import sample_source
from creditrules.rulebases.models import Draft
from scoring.arrays import Mask
from scoring.definition.base import Name
from scoring.table import FIRM_ID, FIRM_NAME, HISTORY, PERIOD

ROWS = 20_000
_OFFERED = 12


class Search(AtRevision):
    sample: Name
    search: Name


def table_of(key: str) -> pl.DataFrame:
    table = sample_source.table(key, ROWS)
    if table is None:
        raise Refusal(_("That portfolio has no data. Choose another."))
    return table


def scored_rows(table: pl.DataFrame) -> Mask:
    """The rows that are not there only to feed averages and changes."""
    if HISTORY not in table.columns:
        return np.ones(table.height, np.bool_)
    return ~table[HISTORY].fill_null(False).to_numpy()


def search(actor: User, draft: Draft, asked: Search) -> Answer:
    table = table_of(asked.sample)
    name = pl.col(FIRM_NAME) if FIRM_NAME in table.columns else pl.lit(None, pl.String)
    firms = table.filter(scored_rows(table)).select(
        id=FIRM_ID, name=name.fill_null(""), period=PERIOD
    )
    wanted = asked.search.strip().lower()
    text = pl.concat_str("id", "name", "period", separator=" ").str.to_lowercase()
    found = firms.filter(
        text.str.contains(word, literal=True) for word in wanted.split() or [""]
    ).sort(
        pl.col("id").str.to_lowercase() != wanted,
        "name",
        "id",
        "period",
        descending=[False] * 3 + [True],
    )
    remark = ""
    if found.height > _OFFERED:
        remark = _("More firms match. Type more of the name, or add the period.")
    elif found.is_empty():
        remark = _("No firm matches. Of a large portfolio, the editor holds only a sample.")
    offered = [
        {"id": code, "period": period, "label": ", ".join(filter(None, (title or code, period)))}
        for code, title, period in found.head(_OFFERED).iter_rows()
    ]
    return {"firms": offered, "remark": remark}
