"""One small system of our own, in both formats."""

import pytest

from scoring.definition import DefinitionError
from scoring.formats.rulebases import read_definition

LOAN_FLL = """\
Engine: loan
InputVariable: liquidity
  enabled: true
  range: 0 2
  lock-range: false
  term: low Ramp 1.5 0.5
  term: high Ramp 0.5 1.5
InputVariable: debt
  range: 0 1
  term: small Ramp 0.6 0.2
  term: large Trapezoid 0.2 0.6 1 1.2
OutputVariable: rating
  range: 0 100
  aggregation: Maximum
  defuzzifier: Centroid 100
  default: nan
  term: weak Triangle 0 25 50
  term: strong Triangle 50 75 100
RuleBlock: rules
  conjunction: Minimum
  disjunction: Maximum
  implication: Minimum
  activation: General
  rule: if liquidity is high and debt is not large then rating is strong
  rule: if liquidity is low then rating is weak with 0.5
"""
LOAN_FIS = """\
[System]
Name='loan'
Type='mamdani'
Version=2.0
NumInputs=2
NumOutputs=1
NumRules=2
AndMethod='min'
OrMethod='max'
ImpMethod='min'
AggMethod='max'
DefuzzMethod='centroid'

[Input1]
Name='liquidity'
Range=[0 2]
NumMFs=2
MF1='low':'linzmf',[0.5 1.5]
MF2='high':'trapmf',[0.5 1.5 Inf Inf]

[Input2]
Name='debt'
Range=[0 1]
NumMFs=2
MF1='small':'trapmf',[-Inf -Inf 0.2 0.6]
MF2='large':'trapmf',[0.2 0.6 1 1.2]

[Output1]
Name='rating'
Range=[0 100]
NumMFs=2
MF1='weak':'trimf',[0 25 50]
MF2='strong':'trimf',[50 75 100]

[Rules]
2 -2, 2 (1) : 1
1 0, 1 (0.5) : 1
"""
LOAN = {"fll": LOAN_FLL, "fis": LOAN_FIS}


def loan(extension, *changes):
    """The sample as it is imported, after each (old, new) replacement."""
    text = LOAN[extension]
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return read_definition(text.encode(), f"loan.{extension}")


def refusal(data, name):
    with pytest.raises(DefinitionError) as caught:
        read_definition(data, name)
    return str(caught.value)


def said(result):
    return " ".join(map(str, result.notes))
