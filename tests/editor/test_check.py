import pytest


def test_rows_11_and_21_are_reported_with_an_example_firm_in_words(draft_of, ask):
    findings = ask(draft_of("agency-rating"), "check")["findings"]
    kinder = [each for each in findings if each["code"] == "differs_from_quotas"]
    assert [each["rows"] for each in kinder] == [[11], [21]]
    (example,) = kinder[0]["examples"]
    assert len(example["facts"]) == len(example["values"]) == 10


def test_the_commonest_gap_among_real_firms_is_offered_first(draft, ask, offer):
    firms = [(2, 0.5), (0.5, 0.5), (0.5, 0), (0.6, 0)]
    offer([{"liquidity": liquidity, "margin": margin} for liquidity, margin in firms])
    ask(draft, "save", rules={"start": 2, "stop": 4, "rows": []})
    coverage = ask(draft, "check", sample="book")["coverage"]
    assert (coverage["combinations"], coverage["firms"]) == (0.5, 0.75)
    assert coverage["gaps"][0] == {
        "when": {"liquidity": "L", "margin": "L"},
        "size": "2 firms (50%)",
    }


def test_an_unfinished_draft_is_reported_and_not_refused(draft, ask):
    ask(draft, "save", rules={"start": 4, "stop": 4, "rows": [{"when": {"margin": "L"}}]})
    (finding,) = ask(draft, "check")["findings"]
    assert (finding["level"], finding["rows"]) == ("error", [5])


def test_a_row_that_is_not_saved_yet_reads_as_a_sentence(draft, ask):
    answer = ask(draft, "sentences", rules=[{"when": {"margin": "not L"}, "then": "good"}])
    assert answer["sentences"] == ["If Margin is not low, then good."]


@pytest.mark.parametrize(
    ("formula", "condition", "position"), [("cash / / equity", False, 7), ("equity", True, 6)]
)
def test_the_formula_box_is_told_where_the_fault_is(draft, ask, formula, condition, position):
    assert (
        ask(draft, "formula", formula=formula, condition=condition)["fault"]["position"] == position
    )


def test_the_formula_box_is_told_of_a_name_that_is_no_item(draft, ask):
    assert ask(draft, "formula", formula="csah / equity + margin") == {"columns": ["csah"]}
