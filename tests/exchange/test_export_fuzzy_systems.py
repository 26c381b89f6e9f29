import numpy as np
import pytest

import scoring
from scoring import builtin
from scoring.definition import DefinitionError
from scoring.formats.rulebases import read_definition, write_definition
from tests.exchange.samples import loan, said
from tests.support.random_definitions import random_definition, random_firms

pytestmark = pytest.mark.parametrize("extension", ["fll", "fis"])


def there_and_back(definition, extension):
    exported = write_definition(definition, extension)
    return read_definition(exported.data, exported.file_name).definition


@pytest.mark.parametrize("method", ["mamdani", "sugeno", "strongest_rule", "sum"])
def test_an_export_comes_back_with_the_same_names_and_scores(method, extension):
    for seed in range(20):
        definition = random_definition(seed, method, awkward=True, split_terms=extension == "fll")
        back, firms = there_and_back(definition, extension), random_firms(definition, seed)
        for ours, theirs in zip(definition.variables, back.variables, strict=True):
            assert (ours.key, *map(str.strip, ours.term_keys)) == (theirs.key, *theirs.term_keys)
        scores = [scoring.compile(each).evaluate(firms).score for each in (definition, back)]
        np.testing.assert_allclose(*scores, 1e-9, 1e-9, err_msg=str(seed))


def test_what_was_imported_is_exported_whole(extension):
    definition = loan(extension, ("liquidity", "Ліквідність"), ("high", "В")).definition
    assert there_and_back(definition, extension) == definition
    assert said(write_definition(definition, extension)).endswith(
        "Ліквідність → Likvidnist, В → V."
    )


def test_an_export_says_what_it_leaves_out_and_so_does_the_file(extension):
    exported = write_definition(builtin.definition("mamdani-credit"), f"out.{extension}")
    for loss in (
        "Supply these ready: repayment_record, financial_state.",
        "The stop factors are left out: declared_bankrupt > 0.5.",
        "The scale is left out",
        "missing value is left out for: repayment_record.",
        "Crisp boundaries are written as slopes",
    ):
        assert loss in said(exported)
        assert loss in exported.data.decode()


def test_only_fuzzylite_can_clamp_and_then_only_at_the_end_that_is_set(extension):
    definition = loan("fll", ("Ramp 0.5 1.5", "Ramp -1 9")).definition
    clamped = definition.variables[0].replace(outside="clamp", high=None)
    definition = definition.replace(variables=[clamped, definition.variables[1]])
    back = there_and_back(definition, extension).variables[0]
    if extension == "fll":
        assert (back.outside, back.low, back.high) == ("clamp", 0, None)
    else:
        assert "no longer brought within it" in said(write_definition(definition, extension))


@pytest.mark.parametrize(
    ("slug", "cause"),
    [
        ("agency-rating", "best grade met"),
        ("peer-rating", "root of a sum of squares"),
        ("weighted-criteria", "The condition on the term"),
    ],
)
def test_what_would_score_differently_is_refused_by_name(slug, cause, extension):
    with pytest.raises(DefinitionError, match=cause):
        write_definition(builtin.definition(slug), extension)


def test_a_term_on_both_sides_of_the_best_needs_fuzzylite(extension):
    definition = builtin.definition("agency-rating").replace(method="strongest_rule", quotas=())
    if extension == "fll":
        assert there_and_back(definition, "fll").variable("current_ratio").intervals == (
            "VL",
            "L",
            "M",
            "H",
            "M",
            "L",
            "VL",
        )
    else:
        with pytest.raises(DefinitionError, match="owns several intervals"):
            write_definition(definition, "fis")


def test_an_unfinished_rule_base_is_refused_with_its_problems(extension):
    with pytest.raises(DefinitionError, match="has no rules"):
        write_definition(loan("fll").definition.replace(rules=()), extension)


def test_no_name_begins_with_a_digit_since_later_versions_of_fuzzylite_refuse_it(extension):
    exported = write_definition(loan(extension, ("high", "2nd")).definition, extension)
    assert said(exported).endswith("2nd → n2nd.")
