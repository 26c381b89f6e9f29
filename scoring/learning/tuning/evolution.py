"""The search for better numbers, by SciPy's differential evolution on the engine's own scores."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy.optimize import OptimizeResult, differential_evolution

from scoring.arrays import Floats
from scoring.definition import Definition
from scoring.definition.base import Name, Part
from scoring.language import Message, Sentence
from scoring.learning import suspicion as control
from scoring.learning.errors import LabError, Progress, silent
from scoring.learning.holdout import Split
from scoring.learning.suspicion import Suspicion
from scoring.learning.trial import Trial, decides, risk_of
from scoring.learning.tuning.knobs import Knob, knobs, within_limits
from scoring.learning.tuning.panel import Panel
from scoring.statistics.ranking import auc

Share = Annotated[float, Field(ge=0, le=10)]

_MOST_ROWS = 2500
_POPULATION = 24
_RESTRAINT = 0.02
"""The AUC that it costs to move every number to its limit."""
_DECISIONS = 0.3
"""How much the error rates count beside the AUC, where no bound can set them afterwards."""
_NEGLIGIBLE = 1e-4
_NOTHING_BETTER = Sentence("tuning.no_gain", "Tuning found no better numbers within the limits.")


class Tuning(Part):
    limit: Share = 1.0
    """How far a number may move, as a share of its size."""
    limits: Mapping[Name, Share] = Field(default_factory=dict)
    """Other limits for kinds of number, variables or single knobs. 0 is a lock."""
    generations: int = Field(80, ge=1, le=1000)
    suspicion: Suspicion = Suspicion()


@dataclass(frozen=True)
class Tuned:
    definition: Definition
    moves: list[tuple[Knob, float]]
    notes: list[Message]


def tuned(
    definition: Definition, split: Split, settings: Tuning, progress: Progress = silent
) -> Tuned:
    data, seed = split.data, split.holdout.seed
    trial = Trial(definition, data, data.sample(split.training, _MOST_ROWS, seed))
    every = within_limits(knobs(definition), settings.limit, settings.limits)
    if not any(knob.is_free for knob in every):
        raise LabError(
            Sentence("tuning.all_locked", "Nothing is left to tune: every number is locked.")
        )
    panel, rate = Panel(definition, every), float(data.failed[split.training].mean())
    free = [knob for knob in every if knob.is_free and knob.kind != "grades"]
    grades = [knob for knob in every if knob.kind == "grades"]
    fixed = not definition.traits.has_bounds or not all(knob.is_free for knob in grades)
    aim = settings.suspicion if fixed and decides(definition) else None
    wanted = _evolve(_Loss(panel, free, trial, aim, rate), settings, seed, progress) if free else {}

    whole = Trial(definition, data, split.training)
    wanted |= _bounds(definition, panel.turned(wanted)[0], grades, whole, settings.suspicion, rate)
    found, taken = panel.turned(wanted)
    moves = [(knob, taken[knob.key]) for knob in every if taken[knob.key] != knob.value]
    notes = [] if moves else [Message(_NOTHING_BETTER)]
    if decides(found):
        reached = control.Setting(0, *control.error_rates(whole(found).declined, whole.failed))
        notes += control.shortfall(settings.suspicion, reached)
    return Tuned(Definition.from_json(found.as_json()), moves, notes)


@dataclass(frozen=True)
class _Loss:
    """Of a point with one coordinate for each knob: 0 as it is, −1 and 1 at its limits."""

    panel: Panel
    knobs: list[Knob]
    trial: Trial
    suspicion: Suspicion | None
    default_rate: float

    def wanted(self, point: Floats) -> dict[str, float]:
        return {
            knob.key: knob.value + x * (knob.high - knob.value if x > 0 else knob.value - knob.low)
            for knob, x in zip(self.knobs, point.tolist(), strict=True)
        }

    def __call__(self, point: Floats) -> float:
        outcome, failed = self.trial(self.panel.turned(self.wanted(point))[0]), self.trial.failed
        risk = outcome.risk
        # Every one of these firms was scored before, and must not be lost to a gap in the rules.
        if lost := float(np.isnan(risk).mean()):
            return 10 + lost
        loss = 1 - auc(risk, failed) + _RESTRAINT * float((point**2).mean())
        if self.suspicion:
            rates = control.error_rates(outcome.declined, failed)
            loss += _DECISIONS * self.suspicion.loss(*rates, self.default_rate)
        return loss


def _evolve(loss: _Loss, settings: Tuning, seed: int, progress: Progress) -> dict[str, float]:
    random, size = np.random.default_rng(seed), len(loss.knobs)
    # The first is the rule base as it is, so the result is never worse on these firms.
    population = (
        random.uniform(-1, 1, (_POPULATION, size)) * np.linspace(0, 1, _POPULATION)[:, None] ** 0.25
    )

    def tell(intermediate_result: OptimizeResult) -> None:
        progress(intermediate_result.nit / settings.generations)

    point = differential_evolution(
        loss,
        [(-1, 1)] * size,
        strategy="currenttobest1bin",
        maxiter=settings.generations,
        mutation=(0.4, 0.9),
        tol=0,
        init=population,
        rng=random,
        callback=tell,
        polish=False,
    ).x
    # A move that earns nothing is only more for the reviewer to read.
    best = loss(point)
    for place in np.argsort(np.abs(point), kind="stable"):
        undone = np.where(np.arange(size) == place, 0.0, point)
        if (found := loss(undone)) <= best + _NEGLIGIBLE:
            point, best = undone, min(best, found)
    return loss.wanted(point)


def _bounds(
    old: Definition,
    new: Definition,
    grades: list[Knob],
    trial: Trial,
    suspicion: Suspicion,
    default_rate: float,
) -> dict[str, float]:
    """The suspicion sets the bound that decides. The others keep their grades' share of firms."""
    if not any(knob.is_free for knob in grades):
        return {}
    before, after = (risk_of(old, trial(each).risk) for each in (old, new))
    wanted = {knob.key: knob.value for knob in grades}
    if not np.array_equal(before, after):
        for knob in grades:
            if 0 < (share := float((before < knob.value).mean())) < 1:
                wanted[knob.key] = float(np.nanquantile(after, share))
    if not decides(old):
        return wanted
    place = control.lending_grades(old) - 1
    deciding = grades[place]
    options = [s for s in control.settings(new, trial) if deciding.low <= s.value <= deciding.high]
    if not options:
        return wanted
    cut = control.choose(options, suspicion, default_rate).value
    # The other bounds make way for this one, and not it for them.
    sign = 1 if old.scale.higher_is_better else -1
    for at, knob in enumerate(grades):
        room = cut + (knob.value - deciding.value) / 4
        outer = max if sign * (place - at) > 0 else min
        wanted[knob.key] = cut if at == place else outer(wanted[knob.key], room)
    return wanted
