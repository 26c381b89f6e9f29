import math
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from creditrules.ui.charts import Bar, Series, bars, lines

NAMES = {"title": "t", "x_label": "x", "y_label": "y"}


def test_bars_are_in_proportion_and_names_stay_text():
    chart = ElementTree.fromstring(bars([Bar("<b>", 10), Bar("two", 30)], **NAMES))
    low, high = (float(bar.get("height")) for bar in chart.iter("rect"))
    assert high == pytest.approx(3 * low, rel=0.01)
    assert "<b>" in [text.text for text in chart.iter("text")]


def test_a_line_breaks_at_a_missing_value():
    chart = lines([Series("s", [0, 1, 2, 3], [1, 2, math.nan, 3])], **NAMES)
    assert ElementTree.fromstring(chart).find(".//path").get("d").count("M") == 2


@given(st.lists(st.floats(-1e30, 1e30) | st.sampled_from([math.nan, math.inf]), max_size=5))
def test_any_values_are_drawn_inside_the_picture(values):
    chart = lines([Series("s", range(len(values)), values, dots=True)], **NAMES)
    dots = list(ElementTree.fromstring(chart).iter("circle"))
    assert len(dots) == sum(not math.isnan(value) for value in values)
    assert all(0 <= float(dot.get("cy")) <= 260 for dot in dots)
