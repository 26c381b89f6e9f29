"""Seeded random definitions that use every field, and random edits of them.

Their references hold, as a draft's must, but they need not compile.
"""

import random
from typing import get_args

from scoring.definition import (
    NOT,
    OUTPUT_METHODS,
    Boundary,
    Definition,
    Fallback,
    Grade,
    Group,
    IndustryFactors,
    Inference,
    Item,
    Output,
    OutputTerm,
    Pin,
    Quota,
    Rule,
    Scale,
    Shape,
    Step,
    StopFactor,
    Summation,
    Term,
    TestFirm,
    Variable,
)

TEXTS = ("", "plain", "Коефіцієнт", "<b>{x}</b> %s 'q' \\", " =1+1\r\n", "😀", "007")
NUMBERS = (0.0, -0.0, 1.0, -2.5, 0.1 + 0.2, 1e-300, 1.2345678912345678e300, 1e16, 123456789.125)


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def number(self):
        return self.random.choice((*NUMBERS, self.random.random()))

    def some(self, pool, least=0):
        return self.random.sample(list(pool), self.random.randint(min(least, len(pool)), len(pool)))

    def part(self, kind, **given):
        """Any field that is not given gets a random value of its type, so a new one is covered."""
        for name, field in kind.model_fields.items():
            if name in given:
                continue
            options = get_args(field.annotation)
            if field.annotation is str:
                given[name] = self.random.choice(TEXTS)
            elif field.annotation is bool:
                given[name] = self.random.random() < 0.5
            elif name == "aliases":
                given[name] = self.some(TEXTS[1:3])
            elif options and all(isinstance(option, str) for option in options):
                given[name] = self.random.choice(options)
            else:
                optional = type(None) in options and self.random.random() < 0.3
                given[name] = None if optional else self.number()
        return kind(**given)

    def shape(self):
        shape = self.part(Shape, parameters=[self.number() for _ in self.some(range(4))])
        return self.random.choice((None, shape))

    def variable(self, key, groups, upstreams):
        terms = self.some(("L", "M", "H", "Н"), 1)
        return self.part(
            Variable,
            key=key,
            upstream=self.random.choice(("", *upstreams)),
            group=self.random.choice(("", *groups)),
            steps=[self.part(Step, name=name) for name in self.some(("late", "вчасно"))],
            industry=self.random.choice((None, self.part(IndustryFactors))),
            terms=[self.part(Term, key=term, shape=self.shape()) for term in terms],
            boundaries=[self.part(Boundary) for _ in self.some(range(3))],
            intervals=self.random.choices(terms, k=self.random.randint(0, 4)),
        )

    def rule(self, variables, conclusions):
        when = {
            each.key: self.random.choice(("", "", NOT)) + self.random.choice(each.term_keys)
            for each in self.some(variables)
        }
        return self.part(Rule, when=when, then=self.random.choice(("", *conclusions)))

    def definition(self, slug="random", *, pinning=True):
        choose = self.random.choice
        groups, grades = self.some(("big", "мала", "g")), self.some(("A", "Б", "very low"), 1)
        upstreams = self.some(("up-a", "up-b")) if pinning else []
        keys = self.some(("a", "b", "c", "ліквідність", "e f"))
        variables = [self.variable(key, groups, upstreams) for key in keys]
        outputs = [
            self.part(
                OutputTerm,
                key=key,
                shape=self.shape(),
                coefficients={each: self.number() for each in self.some(keys)},
            )
            for key in self.some(("A", "Б", "out"))
        ]
        method = choose(get_args(Definition.model_fields["method"].annotation))
        conclusions = [term.key for term in outputs] if method in OUTPUT_METHODS else grades
        rules = [self.rule(variables, conclusions) for _ in self.some(range(8))]
        return self.part(
            Definition,
            slug=slug,
            method=method,
            variables=variables,
            items=[
                Item(key=key, fallbacks=[self.part(Fallback) for _ in self.some(range(2))])
                for key in self.some(("cash", "ebit"))
            ],
            groups=[self.part(Group, key=key) for key in groups],
            rules=rules + self.some(rules[:2]),
            quotas=[
                self.part(
                    Quota,
                    grade=choose(grades),
                    group=choose(groups),
                    shares={term: self.number() for term in self.some("HM")},
                )
                for _ in self.some(groups)
            ],
            inference=self.part(Inference),
            summation=self.part(Summation),
            output=self.part(Output, terms=outputs),
            scale=self.part(Scale, grades=[self.part(Grade, key=key) for key in grades]),
            stop_factors=[self.part(StopFactor, cap=cap) for cap in self.some(grades)],
            pins=[
                Pin(
                    version=self.random.randint(1, 3), definition=self.definition(up, pinning=False)
                )
                for up in upstreams
            ],
            test_firms=[
                self.part(
                    TestFirm,
                    name=name,
                    grade=choose(("", *grades)),
                    values={key: choose((self.number(), *TEXTS)) for key in self.some(keys)},
                )
                for name in self.some(("Firm N", "Авто-М"))
            ],
            translations={
                language: {text: choose(TEXTS) for text in self.some(TEXTS)}
                for language in self.some(("uk", "pl"))
            },
            origin={key: choose(TEXTS) for key in self.some(("seed", "data"))},
        )

    def with_edited_rules(self, definition):
        """After a few insertions, deletions, replacements, copies and moves."""
        rules = list(definition.rules)
        for _ in range(self.random.randint(1, 4)):
            place = self.random.randint(0, len(rules))
            fresh = self.rule(definition.variables, definition.conclusions)
            action = self.random.choice(("insert", "delete", "replace", "copy", "move"))
            if action == "insert" or place == len(rules):
                rules.insert(place, fresh)
            elif action == "delete":
                del rules[place]
            elif action == "replace":
                rules[place] = rules[place].replace(when=fresh.when)
            else:
                row = rules[place] if action == "copy" else rules.pop(place)
                rules.insert(self.random.randint(0, len(rules)), row)
        return definition.replace(rules=rules)


def with_variable(definition, key, /, **changes):
    return definition.replace(
        variables=[v.replace(**changes) if v.key == key else v for v in definition.variables]
    )


def with_boundary(definition, key, index, at):
    boundaries = list(definition.variable(key).boundaries)
    boundaries[index] = boundaries[index].replace(at=at)
    return with_variable(definition, key, boundaries=boundaries)


def with_rule(definition, number, **changes):
    rules = list(definition.rules)
    rules[number - 1] = rules[number - 1].replace(**changes)
    return definition.replace(rules=rules)


def small_matrix(slug="small"):
    """Two variables, four rows and a test firm, which pass every check."""

    def variable(key, name, at):
        return Variable(
            key=key,
            name=name,
            better="higher",
            group="core",
            terms=[Term(key="L", name="low"), Term(key="H", name="high")],
            boundaries=[Boundary(at=at, blur=0)],
            intervals=["L", "H"],
        )

    rows = (("H", "H", "good"), ("H", "L", "fair"), ("L", "H", "fair"), ("L", "L", "poor"))
    decisions = {"good": "lend", "fair": "lend", "poor": "decline"}
    return Definition(
        slug=slug,
        name=slug.capitalize(),
        method="strongest_rule",
        variables=[variable("liquidity", "Liquidity", 1), variable("margin", "Margin", 0.1)],
        groups=[Group(key="core", name="Core")],
        rules=[Rule(when={"liquidity": a, "margin": b}, then=then) for a, b, then in rows],
        scale=Scale(grades=[Grade(key=key, decision=d) for key, d in decisions.items()]),
        test_firms=[TestFirm(name="Sound", values={"liquidity": 3, "margin": 0.5}, grade="good")],
    )


def taking_score_of(slug, upstream):
    """A small matrix whose margin is another rule base's score, not pinned yet."""
    return with_variable(small_matrix(slug), "margin", upstream=upstream)
