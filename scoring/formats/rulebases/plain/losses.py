"""The notes of an export: what a plain fuzzy system cannot hold, and where other tools differ."""

from collections import defaultdict
from collections.abc import Callable, Collection

from scoring.definition import Definition, Variable
from scoring.formats.rulebases.plain.equivalents import EQUIVALENTS
from scoring.formats.rulebases.plain.system import CRISP_WIDTH
from scoring.language import Message, Sentence

_OF_VARIABLES: dict[str, tuple[Callable[[Variable], object], Sentence]] = {
    "formulas": (
        lambda v: v.formula or v.upstream,
        Sentence(
            "loss.formulas",
            "Formulas and other rule bases' scores are left out. Supply these ready: {names}.",
        ),
    ),
    "steps": (
        lambda v: v.steps,
        Sentence("loss.steps", "Named steps are left out. Supply these as numbers: {names}."),
    ),
    "missing": (
        lambda v: v.missing != "unscored",
        Sentence("loss.missing", "What to do with a missing value is left out for: {names}."),
    ),
    "worst": (
        lambda v: v.worst_when,
        Sentence(
            "loss.worst_when",
            "The condition for taking the worst term is left out, so scores differ where it "
            "holds, for: {names}.",
        ),
    ),
    "industry": (
        lambda v: v.industry,
        Sentence(
            "loss.industry", "The adjustment to the industry's average is left out for: {names}."
        ),
    ),
    "refuse": (
        lambda v: v.outside == "refuse",
        Sentence("loss.refuse", "A value outside the range is no longer refused for: {names}."),
    ),
    "possible": (
        lambda v: v.has_possible_range,
        Sentence("loss.possible", "An impossible value is no longer refused for: {names}."),
    ),
    "clamp": (
        lambda v: v.outside == "clamp",
        Sentence(
            "loss.clamp", "A value outside the range is no longer brought within it for: {names}."
        ),
    ),
}
_SHOWN = 12


def losses(definition: Definition, held: Collection[str] = ()) -> list[Message]:
    """`held` names what needs no mention: keys of the table above, "scale", "notes"."""
    found = []
    for key, (applies, template) in _OF_VARIABLES.items():
        if key not in held and (names := [v.key for v in definition.criteria if applies(v)]):
            found.append(Message(template, names=first_few(names)))
    if definition.scale.grades and "scale" not in held:
        found.append(
            Message(
                Sentence("loss.scale", "The scale is left out: there is a score, but no grade.")
            )
        )
    if definition.stop_factors:
        template = Sentence("loss.stop_factors", "The stop factors are left out: {conditions}.")
        found.append(
            Message(template, conditions=first_few([s.condition for s in definition.stop_factors]))
        )
    worded = any(v.name or v.note or v.aliases for v in definition.variables)
    worded |= any(rule.note for rule in definition.rules)
    extras = worded or definition.groups or definition.test_firms or definition.translations
    if extras and "notes" not in held:
        template = Sentence(
            "loss.notes", "Notes, aliases, groups, translations and test firms are left out."
        )
        found.append(Message(template))
    return found


def export_notes(definition: Definition, held: Collection[str] = ()) -> list[Message]:
    """For .fis and .fll files."""
    notes = losses(definition, held)
    if equivalent := EQUIVALENTS.get(definition.method):
        notes.append(equivalent.note)
    if definition.traits.has_rules and any(map(_has_tails, definition.criteria)):
        template = Sentence(
            "export.weak_rules",
            "fuzzylite 6 ignores rules weaker than a millionth, so it cannot score far outliers.",
        )
        notes.append(Message(template))
    if crisp := [v.key for v in definition.criteria if _has_leaning_sides(v)]:
        template = Sentence(
            "export.crisp_as_slopes",
            "Crisp boundaries are written as slopes {width} wide for: {names}.",
        )
        notes.append(Message(template, width=CRISP_WIDTH, names=first_few(crisp)))
    if definition.traits.output_is_shapes and definition.inference.defuzzifier == "mean_of_maxima":
        template = Sentence(
            "export.equal_peaks",
            "Where the output has several equal peaks, fuzzylite 6 takes the middle of the first, "
            "and we take the mean of all.",
        )
        notes.append(Message(template))
    return [*notes, *caveats(definition, exported=True)]


def caveats(definition: Definition, *, exported: bool) -> list[Message]:
    """Where tools differ on the shapes: as the rule base has them, or as they are exported."""
    shapes = [(f"{t.key} ({v.key})", t.shape) for v in definition.criteria for t in v.terms]
    if definition.traits.output_is_shapes:
        shapes += [(term.key, term.shape) for term in definition.output.terms]
    terms: dict[Sentence, list[str]] = defaultdict(list)
    for name, shape in shapes:
        if shape:
            function = shape.function.exported(CRISP_WIDTH) if exported else shape.function
            if caveat := function.caveat():
                terms[caveat].append(name)
    return [Message(caveat, terms=first_few(names)) for caveat, names in terms.items()]


def _has_leaning_sides(variable: Variable) -> bool:
    """Whether a vertical side of some term has to be written as a steep one."""
    functions = (term.shape.function for term in variable.terms if term.shape)
    return 0 in variable.blurs or any(
        each.exported(CRISP_WIDTH).values != each.exported(0.0).values for each in functions
    )


def _has_tails(variable: Variable) -> bool:
    return any(
        term.shape.function.has_tails if term.shape else variable.slope == "gaussian"
        for term in variable.terms
    )


def first_few(names: list[str]) -> list[str]:
    return [*names[:_SHOWN], "…"] if names[_SHOWN:] else names
