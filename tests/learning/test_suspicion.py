import numpy as np
import pytest

import scoring
from scoring import builtin
from scoring.learning import suspicion
from scoring.learning.errors import LabError
from scoring.learning.induction import Learning
from scoring.learning.procedures import learn, set_suspicion
from scoring.learning.suspicion import Suspicion
from scoring.learning.trial import Trial
from tests.learning.firms import drawn, split, statements


def errors(definition, parts):
    """Counted from the engine's decisions."""
    decision = scoring.compile(definition).evaluate(parts.data.table).decision[parts.training]
    failed = parts.data.failed[parts.training][decision != ""]
    decision = decision[decision != ""]
    return (decision[failed] == "lend").mean(), (decision[~failed] == "decline").mean()


@pytest.mark.parametrize(
    "slug", ["altman-z-prime", "nedosekin", "seven-ratios", "agency-rating", "mamdani-credit"]
)
def test_each_position_trades_one_error_for_the_other_just_as_the_engine_will(slug):
    definition, parts = builtin.definition(slug), split(statements())
    if slug == "seven-ratios":
        # The demo's firms are far out in its terms' tails, where no weight can turn a grade.
        random = np.random.default_rng(0)
        ratios = {variable.key: random.uniform(0.2, 2, 600) for variable in definition.variables}
        parts = split({"failed": random.random(600) < 0.2, **ratios})
    found = suspicion.settings(definition, Trial(definition, parts.data, parts.training))
    assert (np.diff([each.type_i for each in found]) <= 0).all()
    assert (np.diff([each.type_ii for each in found]) >= 0).all()
    assert found[0].type_ii < found[-1].type_ii
    for each in (found[0], found[len(found) // 2], found[-1]):
        moved = suspicion.adjusted(definition, each.value)
        assert errors(moved, parts) == pytest.approx((each.type_i, each.type_ii))


@pytest.mark.parametrize(("aim", "place"), [("type_i", 0), ("type_ii", 1)])
def test_a_target_rate_is_met_and_not_by_much(aim, place):
    parts = split(drawn())
    definition = learn(parts, Learning(suspicion=Suspicion(aim=aim, value=0.1))).definition
    assert 0.07 < errors(definition, parts)[place] <= 0.1


@pytest.mark.parametrize("costs", [1, 30])
def test_costs_choose_the_cheapest_bound(costs):
    parts = split(statements())
    made = set_suspicion(
        builtin.definition("nedosekin"), parts, Suspicion(aim="costs", value=costs)
    )
    result = scoring.compile(made.definition).evaluate(parts.data.table)
    risk, failed = result.score[parts.training], parts.data.failed[parts.training]

    def paid(declined):
        return costs * (failed & ~declined).sum() + (~failed & declined).sum()

    cheapest = min(paid(risk > bound) for bound in risk)
    assert paid(result.decision[parts.training] == "decline") <= 1.02 * cheapest


def test_a_target_out_of_reach_is_said_to_be():
    aim = Suspicion(aim="type_i", value=0.01)
    made = set_suspicion(builtin.definition("seven-ratios"), split(statements()), aim)
    assert "cannot be reached" in str(made.notes[0])


def test_weights_are_not_touched_where_no_factor_would_do_better():
    definition = builtin.definition("seven-ratios")
    aim = Suspicion(aim="type_ii", value=1)
    columns = {variable.key: np.full(40, 900.0) for variable in definition.variables}
    made = set_suspicion(definition, split({"failed": np.arange(40) < 20, **columns}), aim)
    assert made.definition.rules == definition.rules


def test_a_scale_that_never_declines_has_no_suspicion():
    definition = builtin.definition("nedosekin")
    grades = [grade.replace(decision="lend") for grade in definition.scale.grades]
    trusting = definition.replace(scale=definition.scale.replace(grades=grades))
    with pytest.raises(LabError, match="cannot be set"):
        set_suspicion(trusting, split(statements()), Suspicion())
