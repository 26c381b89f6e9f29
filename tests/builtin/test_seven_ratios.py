import math

import numpy as np
import pytest

from tests.support.scoring import examples, score, system

CUTS = [(0.8, 2.2), (1.5,), (0.6, 1.7), (0.6, 1.95), (0.8, 1.6), (0.18, 0.55), (1.2,)]
LOW, HIGH = ["LLLLHLH", "L-LMHML", "MLMLHL-"], ["HHHHLHL", "H-HMLMH", "MHHHMH-"]
STRONG = examples("seven-ratios")[1]


def membership(x, cuts, term):
    h = (cuts[1] - cuts[0]) / 2 if len(cuts) == 2 else cuts[0] / 2
    centre = {"L": cuts[0] - h, "M": sum(cuts) / 2, "H": cuts[-1] + h}[term]
    if (term == "L" and x < centre) or (term == "H" and x > centre):
        return 1
    return 2 ** -(((x - centre) / h) ** 2)


def support(values, rows):
    return max(
        math.prod(
            membership(*each) for each in zip(values, CUTS, row, strict=True) if each[2] != "-"
        )
        for row in rows
    )


def test_the_examples():
    result = score("seven-ratios", *examples("seven-ratios"))
    assert result.grade.tolist() == ["low", "high", "low", "high"]
    assert result.decision.tolist() == ["decline", "lend", "decline", "lend"]
    assert result.score == pytest.approx([0, 1, 0.027002, 1], abs=1e-3)
    assert result.score[2] == pytest.approx(0.027002, abs=5e-7)


def test_random_firms_agree_with_the_formula_worked_one_by_one():
    firms = np.random.default_rng(1).uniform(0, 1.5, (300, 7)) * [cuts[-1] for cuts in CUTS]
    result = system("seven-ratios").evaluate({f"X{n}": x for n, x in enumerate(firms.T, 1)})
    expected = [support(x, HIGH) / (support(x, HIGH) + support(x, LOW)) for x in firms]
    assert result.score == pytest.approx(expected, abs=1e-9)
    assert result.grade.tolist() == ["high" if each > 0.5 else "low" for each in expected]


def test_no_sales_is_a_stop_factor_that_leaves_the_score_alone():
    result = score("seven-ratios", STRONG | {"net_sales": 0}, STRONG | {"net_sales": 5}, STRONG)
    assert result.grade.tolist() == ["low", "high", "high"]
    assert len(set(result.score)) == 1
    assert [reason.startswith("Stop factor") for reason in result.reason] == [True, False, False]


def test_a_firm_that_no_rule_fits_well_is_told_so():
    odd = dict(zip([f"X{n}" for n in range(1, 8)], [9, 0, 0, 9, 0, 0, 9], strict=True))
    assert max(support(list(odd.values()), rows) for rows in (LOW, HIGH)) < 0.01
    assert score("seven-ratios", odd).notes[0] == "No rule fits this firm well."
    assert score("seven-ratios", STRONG).notes[0] == ""
