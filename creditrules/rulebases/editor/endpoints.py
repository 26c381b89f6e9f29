"""Each question that the page may ask, and what answers it."""

from collections.abc import Callable
from typing import Any

from creditrules.accounts.models import User
from creditrules.rulebases.editor import (
    checking,
    effect,
    firms,
    formulas,
    picture,
    samples,
    saving,
    trying,
)
from creditrules.rulebases.editor.questions import Answer, Question
from creditrules.rulebases.models import Draft

ENDPOINTS: dict[str, tuple[type[Question], Callable[[User, Draft, Any], Answer]]] = {
    "save": (saving.Changes, saving.save),
    "merge": (saving.Unsaved, saving.reapply),
    "latest": (Question, saving.latest),
    "check": (checking.Checked, checking.report),
    "effect": (effect.Sampled, effect.effect),
    "sentences": (checking.Rows, checking.sentences),
    "formula": (formulas.Typed, formulas.verdict),
    "picture": (picture.Drawn, picture.picture),
    "firms": (samples.Search, samples.search),
    "trial": (firms.Tried, trying.trial),
    "explanation": (firms.Tried, trying.explanation),
    "lifts": (firms.Tried, trying.lifts),
    "surface": (trying.Mapped, trying.surface),
    "keep": (firms.Tried, trying.as_test_firm),
}
