"""Seeded random rule bases that compile, and firms to score with them."""

import random

import numpy as np

from scoring import definition as d
from scoring.shapes import SHAPES
from scoring.terms import span

DEFUZZIFIERS = ("centroid", "bisector", "smallest_of_maxima", "mean_of_maxima", "largest_of_maxima")
STRAIGHT = tuple(kind for kind, shape in SHAPES.items() if shape.straight)
AWKWARD_WORDS = (
    *(
        "Низький",
        "Н",
        "H",
        "висока ліквідність",
        "Größe",
        "低",
        "ά",
        "об'єм",
        "A+",
        "A-",
        "1",
        "007",
    ),
    *("=1+1", "@sum", "-x", "<b>", "<r>a</r>", 'say "no"', "a;b", "a,b", "a:b", "#1", "50%", "[x]"),
    *("very", "is", "min", "then", "any", "TRUE", "1.50", "_x0041_", 'text:"a"', " padded ", "\\n"),
    *('"""', "'''", "{name}", "__import__('os')", "не так", "😀"),
)
AWKWARD_TEXTS = (*AWKWARD_WORDS, "two\nlines", "cr\r\nlf", "tab\there", "bell\x07", "\u2028", "\n")
VARIABLE_KEYS = (
    "liquidity",
    "Борг",
    "x1",
    "weight",
    "note",
    "very",
    "größe",
    "比率",
    "Then",
    "log",
)


def random_shape(rng, low, high, kinds=tuple(SHAPES)):
    """At least a tenth of the range wide, and partly within it."""
    kind, width = rng.choice(kinds), high - low
    centre = rng.uniform(low + 0.05 * width, high - 0.05 * width)
    start, end = (centre + side * width * rng.uniform(0.1, 0.6) for side in (-1, 1))
    shape, stretch = SHAPES[kind], end - start
    if any(each.role != "position" for each in shape.parameters):
        drawn = {
            "position": lambda usual: centre + stretch * (usual - 0.5) * rng.uniform(-0.3, 1),
            "width": lambda _: width * rng.uniform(0.08, 0.4),
            "slope": lambda _: rng.choice((-1, 1)) * rng.uniform(4, 15) / width,
            "exponent": lambda _: rng.uniform(1, 3),
        }
        parameters = [drawn[each.role](each.initial) for each in shape.parameters]
    else:
        # One inner point in five makes a vertical side.
        inner = [
            rng.choice((start, end, *[rng.uniform(start, end)] * 8)) for _ in shape.parameters[2:]
        ]
        parameters = [start, *sorted(inner), end]
    return d.Shape(kind=kind, parameters=[round(each, 4) for each in parameters])


def random_variable(rng, key, names, *, split_terms=True, ordered=False):
    """Free shapes or boundaries. With `split_terms`, a term may own several intervals."""
    low = rng.choice((0, -1, 0.5, -40))
    high = low + rng.choice((1, 2, 100))
    keys = names(rng.randint(2, 4))
    common = {
        "key": key,
        "low": low,
        "high": high,
        "better": rng.choice(("higher", "lower", *([] if ordered else ["neither"]))),
    }
    if rng.random() < 0.5:
        terms = [d.Term(key=each, shape=random_shape(rng, low, high)) for each in keys]
        return d.Variable(terms=terms, **common)
    slope = rng.choice(("linear", "linear", "gaussian"))
    mirrored = split_terms and slope == "linear" and rng.random() < 0.3
    intervals = [*keys, *keys[-2::-1]] if mirrored else keys
    step = (high - low) / len(intervals)
    boundaries = [
        d.Boundary(
            at=round(low + step * (place + rng.uniform(-0.2, 0.2)), 3),
            blur=rng.choice((0, round(step * rng.uniform(0.1, 0.29), 4))),
            belongs=rng.choice(("better", "below", "above")),
        )
        for place in range(1, len(intervals))
    ]
    if rng.random() < 0.3:
        boundaries = [boundary.replace(blur=None) for boundary in boundaries]
    terms = [d.Term(key=each) for each in keys]
    return d.Variable(
        terms=terms, boundaries=boundaries, intervals=intervals, slope=slope, **common
    )


def random_definition(seed, method="mamdani", *, awkward=False, split_terms=True, **inference):
    """`inference` fixes operators that are otherwise drawn. `awkward` draws difficult names."""
    rng = random.Random(f"{method} {seed}")

    def names(count):
        return rng.sample(AWKWARD_WORDS, count) if awkward else [f"t{n}" for n in range(count)]

    count = rng.randint(1, 4)
    keys = rng.sample(VARIABLE_KEYS, count) if awkward else [f"x{n}" for n in range(count)]
    ordered = method == "best_grade"
    variables = [
        random_variable(rng, k, names, split_terms=split_terms, ordered=ordered) for k in keys
    ]
    drawn = {
        "conjunction": rng.choice(("min", "product")),
        "disjunction": rng.choice(("max", "probabilistic_sum")),
        "implication": rng.choice(("min", "product")),
        "aggregation": rng.choice(("max", "sum")),
        "sugeno": rng.choice(("weighted_average", "weighted_sum")),
    }
    output = _output(rng, method, names(rng.randint(2, 5)), keys)
    grades = [d.Grade(key=key) for key in names(rng.randint(2, 4))]
    if method not in d.MATRIX_METHODS:
        bounds = np.linspace(output.high, output.low, len(grades) + 1)[1:-1] * 1.0137
        grades[:-1] = [g.replace(bound=float(b)) for g, b in zip(grades, bounds, strict=False)]
    found = d.Definition(
        slug=f"random-{seed}",
        method=method,
        variables=variables,
        inference=d.Inference(**drawn | inference),
        output=output,
        scale=d.Scale(grades=grades),
    )
    if method == "sum":
        return _as_sum(rng, found)
    return found.replace(rules=[_rule(rng, found) for _ in range(rng.randint(1, 12))])


def _output(rng, method, names, keys):
    low = rng.choice((0, -5, 300))
    high = low + rng.choice((1, 10, 550))
    if method == "mamdani":
        kinds = rng.choice((STRAIGHT, tuple(SHAPES)))
        terms = [d.OutputTerm(key=key, shape=random_shape(rng, low, high, kinds)) for key in names]
    elif method == "sugeno":
        terms = [
            d.OutputTerm(
                key=key,
                constant=rng.uniform(low, high),
                coefficients={k: rng.uniform(-2, 2) for k in keys if rng.random() < 0.3},
            )
            for key in names
        ]
    else:
        return d.Output()
    return d.Output(low=low, high=high, terms=terms)


def _rule(rng, definition):
    negations = 0 if definition.method == "best_grade" else 0.2
    count = rng.randint(1, len(definition.variables)) if rng.random() > 0.03 else 0
    return d.Rule(
        when={
            variable.key: d.NOT * (rng.random() < negations) + rng.choice(variable.term_keys)
            for variable in rng.sample(definition.variables, count)
        },
        then=rng.choice(definition.conclusions),
        weight=rng.choice((1, 1, round(rng.uniform(0.1, 1), 3))),
        connective=rng.choice(("and", "and", "or")),
    )


def _as_sum(rng, definition):
    variables = [
        variable.replace(
            weight=rng.uniform(0.5, 5),
            terms=[term.replace(value=rng.randint(0, 5)) for term in variable.terms],
        )
        if rng.random() < 0.7
        else d.Variable(
            key=variable.key, low=0, high=2, norm=rng.uniform(0.5, 2), inverted=rng.random() < 0.5
        )
        for variable in definition.variables
    ]
    summation = d.Summation(
        total=rng.choice(("sum", "mean")),
        divisor=rng.choice((1, 3)),
        weighting=rng.choice(("given", "fishburn")),
    )
    return definition.replace(variables=variables, summation=summation)


def embellished(definition, seed):
    """With every optional field filled in by chance, whether or not the result would compile."""
    rng = random.Random(seed)

    def text():
        return rng.choice(("", *AWKWARD_TEXTS))

    def keys():
        return rng.sample(AWKWARD_WORDS, rng.randint(0, 3))

    def number():
        return rng.choice((0.1 + 0.2, 1e-300, -1.7e308, 1234.0, 1.234, rng.random(), 0, 1))

    def fill(part, **more):
        """Each plain field that is not a reference, by its type."""
        changes = {}
        for name, field in type(part).model_fields.items():
            choices = getattr(field.annotation, "__args__", ())
            if name in ("method", "then", "group", "grade") or rng.random() < 0.4:
                continue
            if field.annotation is bool:
                changes[name] = not field.default
            elif field.annotation is str and field.default == "":
                changes[name] = text()
            elif name == "aliases":
                changes[name] = keys()
            elif choices and isinstance(choices[0], str):
                changes[name] = rng.choice(choices)
            elif isinstance(field.default, float) or (
                field.default is None and "float" in str(choices)
            ):
                changes[name] = number()
        return part.replace(**changes | more)

    groups = [fill(d.Group(key=key)) for key in keys()]
    variables = [
        fill(
            variable,
            group=rng.choice(["", *(group.key for group in groups)]),
            terms=[fill(term) for term in variable.terms],
            boundaries=[fill(boundary) for boundary in variable.boundaries],
            steps=[fill(d.Step(value=number(), name=key)) for key in keys()],
            industry=rng.choice((None, d.IndustryFactors(below=number(), above=number()))),
        )
        for variable in definition.variables
    ]
    grades, terms = definition.scale.keys, variables[0].term_keys
    return fill(
        definition,
        variables=variables,
        groups=groups,
        rules=[fill(rule) for rule in definition.rules],
        quotas=[
            fill(
                d.Quota(
                    grade=rng.choice(grades), group=g.key, shares={t: number() for t in terms[1:]}
                )
            )
            for g in groups
        ],
        items=[
            d.Item(key=key, fallbacks=[fill(d.Fallback(formula=text())) for _ in keys()])
            for key in keys()
        ],
        inference=fill(definition.inference),
        summation=fill(definition.summation),
        output=fill(definition.output, terms=[fill(term) for term in definition.output.terms]),
        scale=fill(definition.scale, grades=[fill(grade) for grade in definition.scale.grades]),
        stop_factors=[
            d.StopFactor(condition=text(), cap=grades[-1], reason=text()) for _ in keys()
        ],
        test_firms=[
            fill(
                d.TestFirm(name=name, grade=rng.choice(("", *grades)), values={}),
                values={key: rng.choice((text, number))() for key in keys()},
            )
            for name in keys()
        ],
        translations={language: {text(): text() for _ in keys()} for language in keys()},
        origin={key: text() for key in keys()},
        pins=[
            d.Pin(version=3, definition=random_definition(seed, awkward=True)) for _ in keys()[:1]
        ],
    )


def random_firms(definition, seed, count=60):
    """Values over each range and a little beyond; about one in six is on a boundary or a corner."""
    rng = np.random.default_rng(seed)
    columns = {}
    for variable in definition.criteria:
        low, high = span(variable)
        margin = (high - low) * 0.1 * (variable.outside != "refuse")
        values = rng.uniform(low - margin, high + margin, count).round(4)
        slopes = zip(variable.boundaries, variable.blurs, strict=True)
        points = [round(cut.at + side * blur, 9) for cut, blur in slopes for side in (-1, 0, 1)]
        points += [term.shape.parameters[0] for term in variable.terms if term.shape]
        on_point = rng.random(count) < 0.15
        values = np.where(on_point, rng.choice(points or [1.0], count), values)
        # No peer knows what a ratio cannot be, and the engine refuses that.
        columns[variable.key] = np.clip(values, variable.possible_low, variable.possible_high)
    return columns
