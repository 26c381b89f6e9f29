import pytest

from creditrules.portfolios import services


@pytest.fixture
def proposal(run):
    return {
        "portfolio": run.portfolio_id,
        "rulebase": "altman-z",
        "firm_id": "c",
        "period": "2024",
        "grade": "high",
        "reason": "A lawsuit",
        "expires_on": "2999-01-01",
    }


def test_an_approved_override_stands_beside_the_models_grade(
    run, proposal, as_analyst, as_reviewer
):
    def grade():
        (row,) = as_analyst.rows(f"runs/{run.pk}/results/", search="c")
        return row["grade"], row["decision"], row["model_grade"], row["override"]

    number = as_analyst.post("overrides/", proposal, 201)["id"]
    path = f"overrides/{number}/"
    assert grade() == ("possible", "lend", "possible", None)
    assert as_reviewer.post(path + "approve/")["in_force"]
    assert grade() == ("high", "decline", "possible", number)
    as_analyst.refusal("POST", path + "withdraw/", status=403)
    as_reviewer.post(path + "withdraw/", {"comment": "Settled"})
    assert grade() == ("possible", "lend", "possible", None)


def test_a_rejected_override_stays_in_the_list(proposal, as_analyst, as_reviewer):
    path = f"overrides/{as_analyst.post('overrides/', proposal, 201)['id']}/"
    as_reviewer.post(path + "reject/", {"comment": "No proof"})
    assert as_analyst.rows("overrides/", state="rejected", firm_id="c") == [as_analyst.get(path)]


def test_an_override_of_nothing_is_refused(proposal, as_analyst):
    for change in (
        {"rulebase": "x"},
        {"firm_id": "x"},
        {"grade": "x"},
        {"expires_on": "2001-01-01"},
    ):
        as_analyst.refusal("POST", "overrides/", proposal | change)


def test_an_override_is_not_in_force_while_its_rule_base_is_off_the_portfolio(
    run, proposal, analyst, as_analyst, as_reviewer
):
    path = f"overrides/{as_analyst.post('overrides/', proposal, 201)['id']}/"
    as_reviewer.post(path + "approve/")
    for rule_bases, in_force in (([], False), ([run.rule_base], True)):
        services.choose_rule_bases(analyst, run.portfolio, rule_bases)
        assert as_analyst.get(path)["in_force"] is in_force
        assert [row["in_force"] for row in as_analyst.rows("overrides/")] == [in_force]
        assert run.portfolio.overrides.get().in_force is in_force
