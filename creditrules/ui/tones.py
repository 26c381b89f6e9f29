"""Colour classes for terms and grades. static/js/editor/tones.js gives the same ones."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scoring.definition import Definition, Variable

SHADES = 7
HUES = 6
NONE = "tone-none"


def tone(key: str, worst_to_best: Sequence[str], every: Sequence[str] = ()) -> str:
    """Red to green where there is an order of merit, and otherwise a hue by position."""
    if key in worst_to_best and len(worst_to_best) > 1:
        shade = worst_to_best.index(key) * (SHADES - 1) / (len(worst_to_best) - 1)
        return f"tone-{int(shade + 0.5)}"
    return f"tone-hue-{every.index(key) % HUES}" if key in every else NONE


def grade_tone(definition: "Definition", key: str) -> str:
    return tone(key, definition.scale.keys[::-1], definition.scale.keys)


def term_tone(variable: "Variable", key: str) -> str:
    return tone(key, [term.key for term in variable.worst_to_best], variable.term_keys)
