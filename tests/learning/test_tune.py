import numpy as np
import pytest

import scoring
from scoring import builtin
from scoring.definition import problems
from scoring.learning.errors import LabError
from scoring.learning.procedures import tune
from scoring.learning.tuning import Tuning, knobs, within_limits
from scoring.learning.tuning.knobs import points
from scoring.learning.tuning.panel import Panel
from tests.learning.firms import drawn, split, statements
from tests.support.scoring import define, levels, matrix, pairwise_auc

# Both variables' boundaries are well above where the firms that fail are.
VARIABLES = [levels("margin", (0.14, 0.2), 0.02), levels("debt", (3, 5), 0.5, better="lower")]
GRADES = [{"key": "good", "decision": "lend"}, {"key": "bad", "decision": "decline"}]
ROWS = (
    "LL bad",
    "LM bad",
    "LH bad",
    "MH bad",
    "HH bad",
    "ML good",
    "MM good",
    "HL good",
    "HM good",
)


def bounded(bound):
    return {"grades": [GRADES[0] | {"bound": bound}, GRADES[1]]}


def kinds():
    strongest = matrix(*ROWS, keys=("margin", "debt"), variables=VARIABLES)
    best = matrix("MM good", method="best_grade", keys=("margin", "debt"), variables=VARIABLES)
    terms = [
        {"key": key, "shape": {"kind": kind, "parameters": [0, 1]}}
        for key, kind in (("good", "rising"), ("bad", "falling"))
    ]
    rules = [rule.model_dump() for rule in strongest.rules]
    weighed = [VARIABLES[0], VARIABLES[1] | {"weight": -1}]
    return {
        "strongest_rule": strongest,
        "best_grade": best,
        "sum": define("sum", weighed, scale=bounded(0.5)),
        "mamdani": define(
            "mamdani", VARIABLES, rules=rules, output={"terms": terms}, scale=bounded(0.5)
        ),
    }


def held_out_auc(definition):
    fresh = drawn(4000, seed=1)
    return pairwise_auc(fresh["failed"], -scoring.compile(definition).evaluate(fresh).score)


def tuned(definition, data=None, **settings):
    data = drawn(600) if data is None else data
    return tune(definition, split(data), Tuning(**{"generations": 5, **settings}))


def numbers(definition):
    return {knob.key: knob.value for knob in knobs(definition)}


@pytest.mark.parametrize("kind", kinds())
def test_tuning_ranks_new_firms_better_and_changes_no_rule(kind):
    before = kinds()[kind]
    after = tuned(before).definition
    assert held_out_auc(after) > held_out_auc(before) + 0.08
    assert [(r.when, r.then) for r in after.rules] == [(r.when, r.then) for r in before.rules]
    assert [v.intervals for v in after.variables] == [v.intervals for v in before.variables]


def test_what_is_locked_stays_and_the_rest_keeps_within_its_limit():
    before = kinds()["sum"]
    made = tuned(
        before, limit=0.1, limits={"debt": 0, "blurs": 0, "margin.boundary.2": 0, "grades": 0}
    )
    old, new = numbers(before), numbers(made.definition)
    moved = {key for key in old if old[key] != new[key]}
    assert {"margin.boundary.1"} <= moved <= {"margin.boundary.1", "margin.weight"}
    assert moved == {move["key"] for move in made.moves}
    assert 0.126 <= new["margin.boundary.1"] < 0.14


@pytest.mark.parametrize(
    ("settings", "said"),
    [({"limit": 0}, "every number is locked"), ({"limits": {"marjin": 0}}, "by the name marjin")],
)
def test_locks_that_make_no_sense_are_refused(settings, said):
    with pytest.raises(LabError, match=said):
        tuned(kinds()["sum"], **settings)


@pytest.mark.parametrize("slug", builtin.slugs())
def test_wherever_the_knobs_are_turned_terms_keep_their_order_and_numbers_their_limits(slug):
    definition, random = builtin.definition(slug), np.random.default_rng(0)
    every = knobs(definition)
    for _ in range(25):
        locks = {knob.key: 0 for knob in every if random.random() < 0.3}
        limited = within_limits(every, random.choice([0.07, 0.5, 1, 10]), locks)
        wanted = {k.key: k.value + random.normal() * (k.high - k.low) for k in limited}
        turned, taken = Panel(definition, limited).turned(wanted)
        assert problems(turned) == []
        assert numbers(turned) == pytest.approx(taken)
        for knob in limited:
            assert knob.low - 1e-9 <= taken[knob.key] <= knob.high + 1e-9, knob
        for old, new in zip(definition.variables, turned.variables, strict=True):
            assert np.sign(points(old)).tolist() == np.sign(points(new)).tolist()
            assert not old.steps or (old.terms, old.boundaries) == (new.terms, new.boundaries)


@pytest.mark.parametrize("slug", ["nedosekin", "credit-trend"])
def test_a_built_in_rule_base_is_never_made_to_leave_a_firm_unscored_or_to_rank_worse(slug):
    data, before = split(statements()).data, builtin.definition(slug)
    after = tuned(before, statements(), generations=1).definition
    sign = -1 if before.scale.higher_is_better else 1
    old, new = (sign * scoring.compile(d).evaluate(data.table).score for d in (before, after))
    rows = data.known & ~np.isnan(old)
    assert pairwise_auc(data.failed[rows], new[rows]) >= pairwise_auc(data.failed[rows], old[rows])


def test_the_same_seed_gives_the_same_numbers():
    assert tuned(kinds()["sum"]).definition == tuned(kinds()["sum"]).definition


def test_a_test_firm_that_tuning_breaks_is_named_and_left_as_it_was():
    firm = {"name": "known", "values": {"margin": 0.12, "debt": 1}, "score": 0}
    before = kinds()["sum"].replace(test_firms=[firm])
    made = tuned(before)
    assert made.definition.test_firms == before.test_firms
    assert "no longer get their expected result: known" in str(made.notes[-1])
