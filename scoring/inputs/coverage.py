"""What a set of columns can feed, judged from their names alone."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from scoring.definition import Definition, Variable
from scoring.formulas import Node, parse
from scoring.inputs.readings import INDUSTRY_AVERAGE, subject, variable_headers
from scoring.items import BALANCE_ITEMS, INCOME_ITEMS
from scoring.language import Message, Sentence, wordless
from scoring.names import column_key
from scoring.table import TEXT

_SEND_BALANCE = Sentence(
    "coverage.send_balance",
    "There is only an income statement (Form 2): send the balance sheet (Form 1) with it.",
)
_SEND_INCOME = Sentence(
    "coverage.send_income",
    "There is only a balance sheet (Form 1): send the income statement (Form 2) with it.",
)
_HOW_TO_MAP = Sentence(
    "coverage.how_to_map",
    "If a file has one under another header, map it: under “Columns” in the preview, with "
    "--column 'HEADER=NAME' in a command, or with columns=HEADER=NAME in the API.",
)


@dataclass(frozen=True)
class Coverage:
    """Which of a rule base's variables some columns can feed."""

    columns: dict[str, tuple[str, ...]]
    """Each column that is read, and the keys of the variables it feeds (none: a stop factor)."""
    absent: tuple[str, ...]
    """The variables that the columns cannot feed."""
    lacking: tuple[str, ...]
    """Those of them without which no firm can be scored."""
    message: Message | None
    """Names the lacking variables, and the items that would give them, and what to do."""
    advice: Message | None = None
    """To send the other form, where one came alone."""

    @property
    def can_score(self) -> bool:
        return not self.lacking


def coverage(definition: Definition, column_names: Iterable[str]) -> Coverage:
    names = {column_key(n.removesuffix(TEXT)) for n in column_names if not n.startswith(":")}
    feeds = _Feeds(definition, names)
    columns: dict[str, tuple[str, ...]] = {}
    for variable in definition.criteria:
        for column in sorted(feeds.variable(variable) or ()):
            columns[column] = (*columns.get(column, ()), variable.key)
    for stop in definition.stop_factors:
        for column in sorted(feeds.formula(stop.condition) or ()):
            columns.setdefault(column, ())
    absent = [v for v in definition.criteria if feeds.variable(v) is None]
    lacking = _lacking(definition, absent)
    advice = _advice(definition, names) if lacking else None
    said = _message(definition, lacking, feeds) if lacking else None
    for more in (advice, Message(_HOW_TO_MAP)):
        if said and more:
            said = Message(wordless("{first} {second}"), first=said, second=more)
    return Coverage(
        columns,
        tuple(variable.key for variable in absent),
        tuple(variable.key for variable in lacking),
        said,
        advice,
    )


def _advice(definition: Definition, names: set[str]) -> Message | None:
    for sent, other, text in (
        (INCOME_ITEMS, BALANCE_ITEMS, _SEND_BALANCE),
        (BALANCE_ITEMS, INCOME_ITEMS, _SEND_INCOME),
    ):
        alone = names & sent and not names & other
        if alone and _lacking_with(definition, names | other) != _lacking_with(definition, names):
            return Message(text)
    return None


def _lacking_with(definition: Definition, names: set[str]) -> list[Variable]:
    feeds = _Feeds(definition, names)
    return _lacking(definition, [v for v in definition.criteria if feeds.variable(v) is None])


def _lacking(definition: Definition, absent: list[Variable]) -> list[Variable]:
    if len(absent) == len(definition.criteria):
        return absent
    dropped = [variable for variable in absent if variable.missing == "drop"]
    weights = {key: abs(weight) for key, weight in definition.weights.items()}
    lost = sum(weights[variable.key] for variable in dropped) / (sum(weights.values()) or 1)
    too_little = 1 - lost < definition.summation.least_weight - 1e-12
    return [v for v in absent if v.missing == "unscored" or (too_little and v.missing == "drop")]


def _message(definition: Definition, lacking: list[Variable], feeds: "_Feeds") -> Message:
    def wanted(variable: Variable) -> Message | str:
        names = parse(variable.formula).names if variable.formula else ()
        needs = [name for name in names if feeds.name(name) is None]
        if not needs:
            return subject(variable)
        template = Sentence("coverage.or_items", "{variable} [or {items} to compute it]")
        return Message(template, variable=subject(variable), items=needs)

    return Message(
        Sentence(
            "coverage.lacking",
            "No firm can be scored by “{rulebase}” without columns for: {names}.",
        ),
        rulebase=definition.label,
        names=[wanted(variable) for variable in lacking],
    )


Fed = set[str] | None
"""The columns that a value is drawn from; None if it cannot be had."""


def _either(options: Iterable[Fed]) -> Fed:
    found = [option for option in options if option is not None]
    return set().union(*found) if found else None


def _all(parts: list[Fed]) -> Fed:
    return None if None in parts else _either(parts)


class _Feeds:
    def __init__(self, definition: Definition, names: set[str]) -> None:
        self.definition, self.names = definition, names
        self.variables = {variable.key: variable for variable in definition.variables}
        self.items = {item.key: item for item in definition.items}
        self.headers = variable_headers(definition)
        self.known: dict[str, Fed] = {}

    def variable(self, variable: Variable) -> Fed:
        if variable.key not in self.known:
            own = self.names.intersection(self.headers[variable.key]) or None
            found = _either([own, self.source(variable)])
            if found is not None:
                conditions = [variable.worst_when, *(term.when for term in variable.terms)]
                found = _either([found, *(self.formula(each) for each in conditions if each)])
            if found is not None and variable.industry:
                found = _either([found, self.item(variable.key + INDUSTRY_AVERAGE, ())])
            self.known[variable.key] = found
        return self.known[variable.key]

    def source(self, variable: Variable) -> Fed:
        if variable.formula:
            return self.formula(variable.formula)
        if pin := self.definition.pin(variable.upstream):
            upstream = coverage(pin.definition, self.names)
            return set(upstream.columns) if upstream.can_score else None
        return self.item(variable.key, ())

    def formula(self, text: str) -> Fed:
        return self.node(parse(text).tree, None)

    def name(self, name: str) -> Fed:
        if variable := self.variables.get(name):
            return _either(
                [self.variable(variable), set() if variable.missing == "value" else None]
            )
        return self.item(name, ())

    def item(self, name: str, asking: tuple[str, ...]) -> Fed:
        own = self.names & {column_key(name)} or None
        fallbacks = self.items[name].fallbacks if name in self.items and name not in asking else ()
        derived = (self.node(parse(each.formula).tree, (*asking, name)) for each in fallbacks)
        return _either([own, *derived])

    def node(self, node: Node, asking: tuple[str, ...] | None) -> Fed:
        if isinstance(node, str):
            return self.name(node) if asking is None else self.item(node, asking)
        if isinstance(node, float):
            return None if math.isnan(node) else set()
        parts = [self.node(argument, asking) for argument in node.arguments]
        if node.operation == "if":
            return _all([parts[0], _either(parts[1:])])
        return _either(parts) if node.operation in ("and", "or") else _all(parts)
