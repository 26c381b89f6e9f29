import pytest

from tests.support.drafts import with_boundary, with_variable


def drawn(definition, key="liquidity"):
    return {"variables": definition.model_dump(mode="json")["variables"], "key": key}


@pytest.fixture
def book(offer):
    offer([{"liquidity": value} for value in (0.2, 0.5, 1, 1.5, 2, 3, None, "oops")])


@pytest.mark.parametrize(("at", "low", "high"), [(1, 2, 4), (1.75, 4, 2)])
def test_the_shares_follow_a_boundary_that_is_not_saved_yet(draft, ask, book, at, low, high):
    moved = with_boundary(draft.definition, "liquidity", 0, at)
    answer = ask(draft, "picture", **drawn(moved), sample="book")
    assert dict(answer["shares"]) == {"L": low / 8, "H": high / 8}
    assert answer["missing"] == 2 / 8
    assert sum(answer["histogram"]["counts"]) + 8 * answer["beyond"] == 6


def test_an_even_split_of_two_terms_is_at_the_median(draft, ask, book):
    assert ask(draft, "picture", **drawn(draft.definition), sample="book")["cuts"] == [1.25]


def test_a_formula_is_drawn_through_the_items_that_stand_in_for_absent_ones(draft, ask, offer):
    offer([{"total_assets": 10, "total_liabilities": debts} for debts in (2, 4, 9)])
    computed = with_variable(draft.definition, "liquidity", formula="equity / total_liabilities")
    assert dict(ask(draft, "picture", **drawn(computed), sample="book")["shares"])["H"] == 2 / 3


def test_a_broken_formula_leaves_the_curves_and_says_why_there_are_no_bars(draft, ask, book):
    broken = with_variable(draft.definition, "liquidity", formula="cash /")
    answer = ask(draft, "picture", **drawn(broken), sample="book")
    assert [key for key, _ in answer["curves"]] == ["L", "H"]
    assert "histogram" not in answer
    assert "Liquidity" in answer["remark"]


def test_a_boundary_too_large_to_draw_is_refused(draft, ask):
    huge = with_boundary(draft.definition, "liquidity", 0, 1e308)
    assert "too large" in ask(draft, "picture", **drawn(huge))["error"]


def test_a_portfolio_that_is_gone_is_refused(draft, ask, book):
    assert "no data" in ask(draft, "picture", **drawn(draft.definition), sample="gone")["error"]
