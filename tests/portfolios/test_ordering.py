from unittest.mock import patch

import numpy as np
import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from creditrules.portfolios.queries import ordering
from creditrules.portfolios.queries.ordering import text_window, window

KEY = st.sampled_from([-1.5, -0.0, 0.0, 1.0, 2.0, 3.0, 4.0, np.inf])


@given(st.lists(st.tuples(KEY, KEY), min_size=1, max_size=60), st.integers(1, 7))
def test_the_pages_together_are_a_stable_sort(pairs, size):
    rows, keys = np.arange(len(pairs)), list(np.array(pairs).T)
    pages = [window(rows, keys, start, start + size) for start in range(0, len(rows) + size, size)]
    assert np.concatenate(pages).tolist() == sorted(range(len(pairs)), key=pairs.__getitem__)


@given(st.lists(st.sampled_from([None, *"abcdefЯ"]), min_size=12, max_size=40), st.booleans())
def test_pages_of_texts_are_right_even_where_the_sample_misleads(texts, descending):
    series, rows = pl.Series(texts, dtype=pl.String), range(len(texts))
    with patch.multiple(ordering, SAMPLE=8, MARGIN=1):
        pages = [text_window(series, at, at + 5, descending=descending) for at in rows[::5]]
    named = sorted((row for row in rows if texts[row]), key=texts.__getitem__, reverse=descending)
    assert pl.concat(pages).to_list() == named + [row for row in rows if not texts[row]]
