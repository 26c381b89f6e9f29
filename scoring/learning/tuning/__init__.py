"""Tuning the numbers of an existing rule base. Its rules, terms and grades stay what they are."""

from scoring.learning.tuning.evolution import Tuning, tuned
from scoring.learning.tuning.knobs import KINDS, Knob, knobs, within_limits

__all__ = ["KINDS", "Knob", "Tuning", "knobs", "tuned", "within_limits"]
