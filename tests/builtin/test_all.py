import subprocess
import sys

import polars as pl
import pytest

from scoring import builtin
from scoring.checks import check
from scoring.definition import Definition
from scoring.items import with_items
from tests.support.scoring import pairwise_auc, system


@pytest.mark.parametrize("slug", builtin.slugs())
def test_it_passes_the_checker_with_its_own_test_firms(slug):
    report = check(builtin.definition(slug))
    assert not report.has_errors
    assert report.test_firms
    assert all(outcome.passed for outcome in report.test_firms)


@pytest.mark.parametrize("slug", builtin.slugs())
def test_it_holds_the_item_formulas_it_uses_and_survives_its_json(slug):
    definition = builtin.definition(slug)
    assert with_items(definition) == definition == Definition.from_json(definition.to_json())


@pytest.fixture(scope="module")
def firms(shared):
    return pl.read_csv(shared / "data" / "american.csv", infer_schema_length=None)


@pytest.mark.parametrize(
    ("slug", "auc"), [("nedosekin", 0.79), ("altman-z", 0.79), ("seven-ratios", 0.67)]
)
def test_it_ranks_american_firms_as_the_reference_does(firms, slug, auc):
    result = system(slug).evaluate(firms)
    scored = result.status == "scored"
    risk = -result.score if result.definition.scale.higher_is_better else result.score
    assert scored.mean() > 0.99
    # The reference figures are from other firms, with an interval of about ±0.03.
    found = pairwise_auc(firms["bankrupt"].to_numpy()[scored], risk[scored])
    assert found == pytest.approx(auc, abs=0.03)


def test_the_scorecard_scores_american_firms_without_the_analysts_inputs(firms):
    result = system("scorecard").evaluate(firms)
    scored = result.status == "scored"
    assert scored.mean() > 0.95
    assert all(result.reason[~scored])
    assert pairwise_auc(firms["bankrupt"].to_numpy()[scored], -result.score[scored]) > 0.75


def test_scoring_works_without_django():
    program = """
import sys, scoring
keys = [v.key for v in scoring.load("altman-z").definition.variables]
result = scoring.load(sys.argv[1]).evaluate(dict.fromkeys(keys, [1.0]))
print(result.score[0], result.grade[0], "django" in sys.modules)
"""
    path = builtin.FIXTURES / "rulebases" / "altman-z.json"
    output = subprocess.check_output([sys.executable, "-c", program, path], text=True)
    assert output == "7.5 very low False\n"


def test_a_chained_rule_base_loads_from_its_file():
    path = builtin.FIXTURES / "rulebases" / "scorecard.json"
    assert list(system(path).upstream) == ["altman-z"]
