import pytest

from scoring import builtin
from scoring.formulas import parse
from scoring.inputs import compute
from scoring.items import ITEMS
from scoring.ratios import BY_KEY, FAMILIES, RATIOS


def test_there_are_at_least_sixty_different_ratios_over_statement_items_in_seven_families():
    for field in ("key", "name", "formula"):
        assert len({getattr(ratio, field) for ratio in RATIOS}) == len(RATIOS) >= 60
    assert {ratio.family for ratio in RATIOS} == set(FAMILIES)
    assert {name for ratio in RATIOS for name in parse(ratio.formula).names} <= set(ITEMS)


def test_a_key_means_what_it_means_in_the_built_in_rule_bases():
    shipped = {}
    for definition in builtin.definitions().values():
        for variable in definition.variables:
            if variable.key in BY_KEY and set(parse(variable.formula or "x").names) <= set(ITEMS):
                shipped.setdefault(variable.key, set()).add((variable.name, variable.formula))
    assert len(shipped) > 25
    for key, meanings in shipped.items():
        assert (BY_KEY[key].name, BY_KEY[key].formula) in meanings


@pytest.mark.parametrize(
    ("key", "expected"),
    [("beaver_ratio", 15 / 60), ("earnings_yield", 10 / 80), ("book_to_market", 40 / 80)],
)
def test_a_ratio_has_its_textbook_value(key, expected):
    firm = {"net_income": 10, "depreciation_amortization": 5, "market_value": 80}
    firm |= {"total_assets": 100, "total_liabilities": 60}
    assert compute(BY_KEY[key].formula, firm) == pytest.approx([expected])
