"""A whole rule base as one immutable value, with its canonical JSON form."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from operator import attrgetter
from typing import Any, ClassVar, Self

from pydantic import Field, ValidationError

from scoring import language
from scoring.definition.base import Key, Name, Number, Part, Text
from scoring.definition.errors import DefinitionError, Problem
from scoring.definition.methods import METHOD_TRAITS, Method, MethodTraits
from scoring.definition.rules import (
    Group,
    Inference,
    Output,
    Quota,
    Rule,
    Scale,
    StopFactor,
    Summation,
)
from scoring.definition.variables import Item, Variable
from scoring.language import Message, Sentence

FORMAT = 2
"""The latest that this release reads."""


class TestFirm(Part):
    """A firm with a known answer, which travels with the rule base and is scored at review."""

    __test__: ClassVar[bool] = False

    name: Key
    values: Mapping[Key, Number | Name]
    grade: Name = ""
    """Empty with no `score` means that the firm should be left unscored."""
    score: Number | None = None
    """Checked to six decimals."""
    note: Text = ""


class Pin(Part):
    """The version of another rule base that this one takes a score from."""

    version: int
    definition: "Definition"


class Definition(Part):
    slug: Key
    name: Name = ""
    description: Text = ""
    source: Text = ""
    """Credit: the paper or the regulation that the rule base comes from."""
    method: Method
    component: bool = False
    """A step of another rule base, and no rating in its own right."""

    variables: tuple[Variable, ...] = ()
    items: tuple[Item, ...] = ()
    groups: tuple[Group, ...] = ()
    rules: tuple[Rule, ...] = ()
    quotas: tuple[Quota, ...] = ()
    inference: Inference = Inference()
    summation: Summation = Summation()
    output: Output = Output()
    scale: Scale = Scale()
    stop_factors: tuple[StopFactor, ...] = ()
    pins: tuple[Pin, ...] = ()
    test_firms: tuple[TestFirm, ...] = ()
    translations: Mapping[Key, Mapping[Text, Text]] = Field(default_factory=dict)
    """Language code to a dictionary of the rule base's own names and notes."""
    origin: Mapping[Key, Text] = Field(default_factory=dict)
    """How a learnt or tuned rule base was made: its data, seed and settings."""

    @property
    def label(self) -> str:
        return self.name or self.slug

    @property
    def traits(self) -> MethodTraits:
        return METHOD_TRAITS[self.method]

    def setting(self, path: str) -> Any:
        """The value at a path like "inference.conjunction"."""
        return attrgetter(path)(self)

    @property
    def criteria(self) -> tuple[Variable, ...]:
        """The variables that take part in the method."""
        return tuple(variable for variable in self.variables if not variable.helper)

    def variable(self, key: str) -> Variable:
        for variable in self.variables:
            if variable.key == key:
                return variable
        raise KeyError(key)

    def members(self, group: str) -> tuple[Variable, ...]:
        return tuple(variable for variable in self.criteria if variable.group == group)

    @property
    def weights(self) -> dict[str, float]:
        """Each criterion's weight in a sum, after Fishburn's rule or its group's share."""
        count = len(self.criteria)
        if self.summation.weighting == "fishburn":
            return {
                variable.key: 2 * (count - place) / (count * (count + 1))
                for place, variable in enumerate(self.criteria)
            }
        weights = {variable.key: variable.weight for variable in self.criteria}
        for group in self.groups:
            members = self.members(group.key)
            if group.weight is not None and (whole := sum(member.weight for member in members)):
                weights.update({m.key: group.weight * m.weight / whole for m in members})
        return weights

    def formulas(self) -> Iterator[tuple[Variable | None, str]]:
        """Every formula and condition with its variable; a stop factor's has none."""
        for variable in self.variables:
            texts = (variable.formula, variable.worst_when, *(t.when for t in variable.terms))
            yield from ((variable, text) for text in texts if text)
        yield from ((None, stop.condition) for stop in self.stop_factors)

    def family(self) -> Iterator["Definition"]:
        """This one, then those that it pins, to any depth."""
        yield self
        for pin in self.pins:
            yield from pin.definition.family()

    def pin(self, slug: str) -> Pin | None:
        return next((pin for pin in self.pins if pin.definition.slug == slug), None)

    @property
    def conclusions(self) -> tuple[str, ...]:
        """What a rule's `then` may be."""
        if self.traits.has_output:
            return tuple(term.key for term in self.output.terms)
        return self.scale.keys

    @property
    def bounds(self) -> dict[str, float]:
        """Each grade's bound, where it is in force. A change of method leaves idle ones behind."""
        grades = self.scale.grades[:-1] if self.traits.has_bounds else ()
        return {grade.key: grade.bound for grade in grades if grade.bound is not None}

    def text(self, name: str) -> str:
        """One of the rule base's own names or notes, in the current language if it has that."""
        found = self.translations.get(language.current(), {}).get(name)
        if found is not None:
            return found
        for pin in self.pins:
            if (found := pin.definition.text(name)) != name:
                return found
        return name

    @property
    def spellings(self) -> dict[str, list[str]]:
        """Each name's translations into every language, for recognising it in a file."""
        known: dict[str, list[str]] = {}
        for dictionary in self.translations.values():
            for name, translated in dictionary.items():
                known.setdefault(name, []).append(translated)
        return known

    @property
    def format(self) -> int:
        """The lowest that holds it, so that what an earlier release wrote keeps its hash."""
        own = 2 if any(variable.has_possible_range for variable in self.variables) else 1
        return max([own, *(pin.definition.format for pin in self.pins)])

    def as_json(self) -> dict[str, Any]:
        # Defaults are left out, so a later format can add a field without changing any hash.
        return {"format": self.format, **self.model_dump(mode="json", exclude_defaults=True)}

    def to_json(self) -> str:
        """The canonical form: equal definitions give equal text."""
        return json.dumps(self.as_json(), ensure_ascii=False, sort_keys=True, separators=(",", ":"))

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.to_json().encode()).hexdigest()

    @classmethod
    def from_json(cls, source: str | bytes | Mapping[str, Any]) -> Self:
        """Raises DefinitionError, which names every field at fault."""
        data = source if isinstance(source, Mapping) else _parse(source)
        found = data.get("format") if isinstance(data, Mapping) else None
        if type(found) is not int or found < 1:
            raise _refusal(
                Sentence(
                    "definition.no_format", "This is not a rule base: it has no format number."
                )
            )
        if found > FORMAT:
            raise _refusal(
                Sentence(
                    "definition.later_format",
                    "The rule base has format {found}; this release reads up to {known}.",
                ),
                found=found,
                known=FORMAT,
            )
        try:
            return cls.model_validate({k: v for k, v in data.items() if k != "format"})
        except ValidationError as error:
            raise DefinitionError.from_validation(error) from None


def _refusal(template: Sentence, **parameters: str | int) -> DefinitionError:
    return DefinitionError([Problem("format", Message(template, **parameters))])


def _parse(source: str | bytes) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for key, value in pairs:
            if key in data:
                raise _refusal(
                    Sentence("definition.field_twice", "The field “{field}” is given twice."),
                    field=key,
                )
            data[key] = value
        return data

    if isinstance(source, str):
        source = source.removeprefix("\ufeff")
    try:
        return json.loads(source, object_pairs_hook=unique)
    except DefinitionError:
        raise
    except (ValueError, RecursionError) as error:
        raise _refusal(
            Sentence("definition.bad_json", "This is not valid JSON: {cause}"), cause=str(error)
        ) from None
