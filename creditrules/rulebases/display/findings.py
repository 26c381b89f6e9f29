"""The checker's report, with names for keys."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from creditrules.rulebases.display.variables import anchor
from creditrules.rulebases.display.wording import firm_facts
from scoring.checks import Finding, Report
from scoring.definition import Definition

_LINKED_ROWS = 25


@dataclass(frozen=True)
class ExampleLine:
    name: str
    value: str
    improved: str
    """The value at which the grade gets worse, where that is another."""


@dataclass(frozen=True)
class FindingLine:
    level: str
    level_name: str
    text: str
    rows: tuple[int, ...]
    variable_name: str
    variable_anchor: str
    example: list[ExampleLine]
    sampled: bool


class Findings:
    def __init__(self, report: Report) -> None:
        self.definition, self.test_firms = report.definition, report.test_firms
        self.coverage = report.coverage
        self.lines = [_line(report.definition, finding) for finding in report.findings]
        self.errors = sum(line.level == "error" for line in self.lines)
        self.warnings = sum(line.level == "warning" for line in self.lines)
        self.passed = sum(outcome.passed for outcome in report.test_firms)


def _line(definition: Definition, finding: Finding) -> FindingLine:
    levels = {"error": _("Error"), "warning": _("Warning"), "note": _("Note")}
    names = {variable.key: variable.label for variable in definition.variables}
    example = finding.example or {}
    better = {key: (finding.better_example or {}).get(key, was) for key, was in example.items()}
    pairs = zip(firm_facts(definition, example), firm_facts(definition, better), strict=True)
    return FindingLine(
        level=finding.level,
        level_name=levels[finding.level],
        text=finding.message.render(definition.text),
        rows=finding.rows[:_LINKED_ROWS],
        variable_name=definition.text(names.get(finding.variable, "")),
        variable_anchor=anchor(definition, finding.variable),
        example=[ExampleLine(a.name, a.value, b.value if a != b else "") for a, b in pairs],
        sampled=finding.sampled,
    )
