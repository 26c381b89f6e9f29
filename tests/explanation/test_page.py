import re

import pytest
from django.template import Context, Template
from django.utils import translation

from scoring import builtin
from tests.explanation.test_explain import told
from tests.support.scoring import levels, matrix


def page(explanation):
    template = Template("{% load explanation %}{% explanation told %}")
    return template.render(Context({"told": explanation}))


def test_a_rule_bases_own_words_stay_text():
    variables = [levels("a", name="<b>a</b>", note="<script>"), levels("b")]
    html = page(told(matrix("HH good", variables=variables), {"a": 3, "b": 3}))
    assert "&lt;b&gt;a&lt;/b&gt;" in html
    assert not re.search("<b>|<script", html)


@pytest.mark.parametrize("slug", builtin.slugs())
def test_the_pictures_keep_their_decimal_points_in_ukrainian(slug):
    with translation.override("uk"):
        html = page(told(slug, dict(builtin.definition(slug).test_firms[0].values)))
    numbers = re.findall(r' (?:x|y|x1|y2|width|d)="([^"]*)"', html)
    assert numbers
    assert [each for each in numbers if not re.fullmatch(r"[-\d. MLZ]*", each)] == []


def test_a_chained_input_links_to_its_explanation():
    html = page(told("scorecard", {"total_assets": 1}))
    (link,) = re.findall('href="#([^"]+)"', html)
    assert f'id="{link}"' in html
