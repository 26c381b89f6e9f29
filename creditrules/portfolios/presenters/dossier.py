"""What every rule base says of one firm, and what figures the firm lacks, for its dossier."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from creditrules.portfolios import queries
from creditrules.portfolios.presenters.firms import Firm, Rating
from creditrules.portfolios.presenters.overrides import OverrideRow, firm_overrides
from creditrules.portfolios.queries.portfolios import ScoringState, rating_rule_bases
from scoring import flags
from scoring.definition import Definition
from scoring.explanation import Explanation
from scoring.explanation.parts import ExplainedValue
from scoring.formulas import Call, parse, walk
from scoring.table import PERIOD_END

_BLANK = gettext_noop("Missing: {names}.")
_NO_EARLIER = gettext_noop("An earlier period is needed for: {names}.")
_UNDEFINED = gettext_noop("Cannot be computed from these figures: {names}.")

Gap = tuple[str, str]
"""A sentence's template, and a name for it."""


@dataclass(frozen=True)
class Opinion:
    """What one rule base says of the firm."""

    rating: Rating
    is_outdated: bool
    """The stored grade is not of the portfolio's present data, or not of the live version."""

    @cached_property
    def explanation(self) -> Explanation:
        return self.rating.explain(lifts=False)

    @property
    def name(self) -> str:
        return self.rating.run.version.name

    def __str__(self) -> str:
        return self.name

    @property
    def is_graded(self) -> bool:
        """By the model, or by an override where the model has no score."""
        return self.rating.result.score is not None or bool(self.rating.result.grade)

    @property
    def meaning(self) -> str:
        definition, rank = self.rating.definition, self.rating.result.rank
        return "" if rank is None else definition.text(definition.scale.grades[rank].description)

    @property
    def pinned(self) -> list[str]:
        """The upstream versions whose scores it uses."""
        return list(dict.fromkeys(_pinned(self.rating.definition)))

    @property
    def why_unscored(self) -> list[str]:
        found = gaps(self.explanation, is_first_period=self.rating.row == 0)
        return found or [self.rating.result.reason]


def _pinned(definition: Definition) -> Iterator[str]:
    for pin in definition.pins:
        name = pin.definition.text(pin.definition.label)
        yield _("{name}, version {number}").format(name=name, number=pin.version)
        yield from _pinned(pin.definition)


def opinions_of(firm: Firm, states: list[ScoringState]) -> list[Opinion]:
    """The portfolio's own rule bases give their grades in force; the others are worked out now."""
    stored = queries.grades_at(firm.portfolio, firm.code, timezone.now())
    opinions = []
    for rule_base in dict.fromkeys([*(each.rule_base for each in states), *rating_rule_bases()]):
        own = [each for each in stored if each.run.rule_base_id == rule_base.pk]
        rating = firm.rating(own) or firm.unstored(rule_base)
        used = (rating.run.version_id, rating.run.revision_id)
        opinions.append(Opinion(rating, used != (rule_base.live_id, firm.revision.pk)))
    return opinions


def flag_codes(opinions: list[Opinion]) -> list[str]:
    """The firm's flags under every rule base, worked out now where a run recorded none."""
    found: set[str] = set()
    for each in opinions:
        stored = each.rating.result.flags
        found.update(each.explanation.flags if stored is None else stored)
    return [flag.code for flag in flags.in_order(map(flags.named, found))]


def by_decision(opinions: list[Opinion]) -> dict[str, list[Opinion]]:
    return {
        decision: [each for each in opinions if each.rating.result.decision == decision]
        for decision in ("lend", "decline")
    }


def by_class(opinions: list[Opinion]) -> list[tuple[str, list[Opinion]]]:
    """Grouped by national class, leaving out those that give none."""
    classes = sorted({each.rating.result.national_class for each in opinions} - {""})
    return [
        (name, [each for each in opinions if each.rating.result.national_class == name])
        for name in classes
    ]


def waiting_overrides(firm: Firm) -> list[OverrideRow]:
    """The period's overrides that nobody has decided on. They change no grade in the memo."""
    end = firm.cells[PERIOD_END][0]
    return [
        each
        for each in firm_overrides(firm.portfolio, firm.code)
        if each.is_waiting
        and (each.override.period_end == end if end else each.override.period == firm.period)
    ]


def gaps(explanation: Explanation, *, is_first_period: bool) -> list[str]:
    """What the firm lacks, as sentences. Empty if a cell is unreadable, the true reason then."""
    if any(explained.source == "unreadable" for explained in explanation.variables):
        return []
    found = dict.fromkeys(_of_rule_base(explanation, is_first_period))
    return [
        _(template).format(names="; ".join(names))
        for template in (_BLANK, _NO_EARLIER, _UNDEFINED)
        if (names := [name for kind, name in found if kind == template])
    ]


def _of_rule_base(explanation: Explanation, is_first: bool) -> Iterator[Gap]:
    for explained in explanation.variables:
        if explained.source == "missing" and not explained.helper:
            yield from _of_variable(explanation, explained, is_first)


def _of_variable(explanation: Explanation, explained: ExplainedValue, is_first: bool) -> list[Gap]:
    if explained.upstream:
        return list(_of_rule_base(explained.upstream, is_first)) or [(_UNDEFINED, explained.name)]
    formula = explanation.definition.variable(explained.key).formula
    if not formula:
        return [(_BLANK, explained.name)]
    variables = {each.key: each for each in explanation.variables}
    found = [(_NO_EARLIER, explained.name)] if is_first and _looks_back(formula) else []
    for operand in explained.operands:
        inner = variables.get(operand.key)
        if math.isnan(operand.value) and inner is None:
            found.append((_BLANK, operand.name))
        elif inner and inner is not explained and inner.source == "missing":
            found += _of_variable(explanation, inner, is_first)
    return found or [(_UNDEFINED, explained.name)]


def _looks_back(formula: str) -> bool:
    calls = (node for node in walk(parse(formula).tree) if isinstance(node, Call))
    return any(call.operation in ("previous", "years_ago") for call in calls)
