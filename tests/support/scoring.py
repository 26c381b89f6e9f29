"""Small ways to make rule bases and firms for the engine's tests."""

import csv
from functools import cache

import numpy as np

import scoring
from scoring.builtin import FIXTURES
from scoring.definition import Definition
from scoring.items import with_items
from scoring.table import table_from_records

system = cache(scoring.load)


def examples(slug):
    """The papers' worked examples, one dict for each firm."""
    with (FIXTURES / "examples" / f"{slug}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def score(rule_base, *firms):
    if isinstance(rule_base, str):
        rule_base = system(rule_base)
    elif isinstance(rule_base, Definition):
        rule_base = scoring.compile(rule_base)
    return rule_base.evaluate(table_from_records(firms))


def pairwise_auc(failed, risk):
    """The share of (failed, sound) pairs in which the failed firm is riskier; a tie counts half.

    tests/statistics holds it to scikit-learn's, which takes too long to import in every process.
    """
    failed, risk = np.asarray(failed, float), np.asarray(risk, float)
    assert set(failed) == {0, 1}
    assert np.isfinite(risk).all()
    sound = risk[failed == 0]
    wins = [(sound < each).sum() + (sound == each).sum() / 2 for each in risk[failed == 1]]
    return float(np.mean(wins)) / len(sound)


def define(method, variables, **fields):
    data = {"format": 1, "slug": "test", "method": method, "variables": variables, **fields}
    return with_items(Definition.from_json(data))


def levels(key, cuts=(1, 2), blur=0, **fields):
    """A variable with the terms L, M and H, of which H is best."""
    return {
        "key": key,
        "terms": [{"key": term, "value": value} for value, term in enumerate("LMH", 1)],
        "boundaries": [{"at": cut, "blur": blur} for cut in cuts],
        "intervals": ["L", "M", "H"],
        "better": "higher",
        **fields,
    }


def matrix(*rows, method="strongest_rule", keys="ab", **fields):
    """Rows such as "HM good": a term for each variable, or - for any, then the grade."""
    rules = [
        {"when": {k: t for k, t in zip(keys, cells, strict=True) if t != "-"}, "then": grade}
        for cells, grade in map(str.split, rows)
    ]
    grades = [{"key": "good", "decision": "lend"}, {"key": "bad", "decision": "decline"}]
    fields = {"variables": [levels(key) for key in keys], "scale": {"grades": grades}, **fields}
    return define(method, rules=rules, **fields)


def formula(text, **fields):
    """A rule base whose score is the formula's value."""
    return define("sum", [{"key": "result", "formula": text, **fields}])


def with_variable(definition, key, **changes):
    variables = [v.replace(**changes) if v.key == key else v for v in definition.variables]
    return definition.replace(variables=tuple(variables))
