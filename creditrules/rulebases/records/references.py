"""What the database's constraints would refuse, said first and in words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from creditrules.errors import Refusal
from scoring.definition import NOT, Definition
from scoring.formulas import FormulaError, parse
from scoring.items import ITEMS

_SHOWN = 10
_KINDS = {
    "variable": gettext_noop("the variable “{name}”"),
    "term": gettext_noop("the term “{name}” of “{owner}”"),
    "step": gettext_noop("the step “{name}” of “{owner}”"),
    "group": gettext_noop("the influence group “{name}”"),
    "grade": gettext_noop("the grade “{name}”"),
    "output": gettext_noop("the output term “{name}”"),
    "pin": gettext_noop("the upstream rule base “{name}”"),
    "item": gettext_noop("the statement item “{name}”"),
    "firm": gettext_noop("the test firm “{name}”"),
}

Target = tuple[str, ...]
"""A kind and a key, such as ("grade", "AA") or ("term", "cash_ratio", "H")."""
Use = tuple[Target, str | int]
"""What is used, and by what: a description, or a row of the matrix."""


def check_references(new: Definition, old: Definition | None = None) -> None:
    """Refuse a key given twice, and any use of something that `new` lacks."""
    faults = list(_unstorable(new))
    present, previous = _targets(new), _targets(old) if old else {}
    users: dict[Target, list[str | int]] = defaultdict(list)
    for target, user in (*_uses(new), *_formula_uses(new, previous.keys() - present.keys())):
        if target[0] == "term" and ("variable", target[1]) not in present:
            target = ("variable", target[1])
        if target[-1] and target not in present:
            users[target].append(user)
    for target, found in users.items():
        if target in previous:
            text = _("You cannot remove {thing}. It is used by {users}.")
        else:
            text = _("The rule base lacks {thing}, which is used by {users}.")
        thing = previous.get(target) or _name(target[0], *target[1:])
        faults.append(text.format(thing=thing, users=_listed(found)))
    if faults:
        raise Refusal(" ".join(faults[:_SHOWN]))


def _name(kind: str, *names: str) -> str:
    return _(_KINDS[kind]).format(name=names[-1], owner=names[0])


def _declared(definition: Definition) -> Iterator[tuple[Target, tuple[str, ...]]]:
    """Everything that has a key, with the names that people know it by."""
    for variable in definition.variables:
        yield ("variable", variable.key), (variable.label,)
        for term in variable.terms:
            yield ("term", variable.key, term.key), (variable.label, term.label)
        for step in variable.steps:
            yield ("step", variable.key, step.name), (variable.label, step.name)
    yield from ((("group", g.key), (g.label,)) for g in definition.groups)
    yield from ((("grade", key), (key,)) for key in definition.scale.keys)
    yield from ((("output", t.key), (t.label,)) for t in definition.output.terms)
    yield from ((("pin", p.definition.slug), (p.definition.label,)) for p in definition.pins)
    yield from ((("item", item.key), (item.key,)) for item in definition.items)
    yield from ((("firm", firm.name), (firm.name,)) for firm in definition.test_firms)


def _targets(definition: Definition) -> dict[Target, str]:
    return {
        target: _name(target[0], *map(definition.text, names))
        for target, names in _declared(definition)
    }


def _unstorable(definition: Definition) -> Iterator[str]:
    for target, count in Counter(target for target, _names in _declared(definition)).items():
        if count > 1:
            yield _("Keys must differ, but {thing} is given twice.").format(thing=_name(*target))
        if target[0] == "term" and target[-1].startswith(NOT):
            text = _("A key that begins with “not” would read as a negation: rename {thing}.")
            yield text.format(thing=_name(*target))
    for pin in definition.pins:
        if not 0 < pin.version < 2**31:
            text = _("“{slug}” cannot have a version {number}.")
            yield text.format(slug=pin.definition.slug, number=pin.version)
    for number, rule in enumerate(definition.rules, 1):
        if NOT in rule.when.values():
            yield _("Row {number} has a “not” without a term.").format(number=number)


def _uses(definition: Definition) -> Iterator[Use]:
    for variable in definition.variables:
        label = definition.text(variable.label)
        yield ("group", variable.group), _name("variable", label)
        yield ("pin", variable.upstream), _name("variable", label)
        for key in variable.intervals:
            yield ("term", variable.key, key), _("the intervals of “{name}”").format(name=label)
    for quota in definition.quotas:
        user = _("the quota rule of “{grade}”").format(grade=definition.text(quota.grade))
        yield ("grade", quota.grade), user
        yield ("group", quota.group), user
    for term in definition.output.terms:
        for key in term.coefficients:
            yield ("variable", key), _name("output", definition.text(term.label))
    for number, stop in enumerate(definition.stop_factors, 1):
        yield ("grade", stop.cap), _("stop factor {number}").format(number=number)
    for firm in definition.test_firms:
        yield ("grade", firm.grade), _name("firm", firm.name)

    conclusion = "output" if definition.traits.has_output else "grade"
    sound = {
        (variable.key, prefix + key)
        for variable in definition.variables
        for key in variable.term_keys
        for prefix in ("", NOT)
    }
    for number, rule in enumerate(definition.rules, 1):
        yield (conclusion, rule.then), number
        if not sound.issuperset(rule.when.items()):
            for condition in rule.conditions():
                yield ("term", condition.variable, condition.term), number


def _formula_uses(definition: Definition, removed: Iterable[Target]) -> Iterator[Use]:
    """A formula may name any column, so a removed variable would become one without a word."""
    keys = {target[1] for target in removed if target[0] == "variable"} - ITEMS.keys()
    if not keys:
        return
    formulas = [
        (text, _("a formula of “{name}”").format(name=definition.text(variable.label)))
        for variable in definition.variables
        for text in (variable.formula, variable.worst_when, *(t.when for t in variable.terms))
    ] + [
        (stop.condition, _("stop factor {number}").format(number=number))
        for number, stop in enumerate(definition.stop_factors, 1)
    ]
    for text, user in formulas:
        with suppress(FormulaError):
            for key in sorted(keys.intersection(parse(text).names) if text else ()):
                yield ("variable", key), user


def _listed(users: list[str | int]) -> str:
    rows = list(dict.fromkeys(user for user in users if isinstance(user, int)))
    others = list(dict.fromkeys(user for user in users if isinstance(user, str)))
    if rows:
        text = ngettext("{count} row ({rows})", "{count} rows ({rows})", len(rows))
        shown = ", ".join(map(str, rows[:_SHOWN])) + ", …" * (len(rows) > _SHOWN)
        others.insert(0, text.format(count=len(rows), rows=shown))
    return ", ".join(others)
