"""Reads sections of `Key=value` lines, then rules as rows of term numbers."""

import re
from dataclasses import dataclass, field

from scoring.formats.rulebases import limits
from scoring.formats.rulebases.common import Imported, refusal
from scoring.formats.rulebases.fis import keywords
from scoring.formats.rulebases.plain import source_file as causes
from scoring.formats.rulebases.plain.importing import from_plain
from scoring.formats.rulebases.plain.source_file import Setting, SourceFile
from scoring.formats.rulebases.plain.system import (
    PlainRule,
    PlainSystem,
    PlainTerm,
    PlainVariable,
    RuleCell,
)
from scoring.language import Message, Sentence

_TITLE = re.compile(r"\[(System|Rules|(?:Input|Output)[1-9][0-9]{0,5})\]")
_TERM = re.compile(r"'(.{0,1000})' ?: ?'(\w+)' ?, ?\[([^\[\]]*)\]")
_RULE = re.compile(r"([^,(]*),([^,(]*)\(([^()]*)\) ?: ?([12])(?:\.0*)?")
_ZERO = re.compile(r"[+-]?0+(\.0*)?([eE][+-]?[0-9]+)?")
_LACKS = Sentence("fis.missing", "“{name}” is missing.")
_COUNT = Sentence(
    "fis.wrong_count", "{name} says {stated}, but the file has {found}. It may have been cut short."
)


@dataclass
class _Section:
    line: int
    settings: dict[str, Setting] = field(default_factory=dict)
    rows: list[Setting] = field(default_factory=list)


def read(data: bytes, stem: str) -> Imported:
    file = SourceFile(data)
    return from_plain(_Reader(file).system(), file, stem)


class _Reader:
    def __init__(self, file: SourceFile) -> None:
        self.file, self.fail = file, file.fail
        self.sections: dict[str, _Section] = {}
        if not any(line.strip() == "[System]" for line in file.lines):
            raise refusal(
                Sentence("fis.no_system", "This is not a .fis file: it has no [System] section.")
            )
        title = ""
        for number, line in enumerate(file.lines, 1):
            text = " ".join(line.split())
            key, equals, value = (part.strip() for part in text.partition("="))
            if not text or text.startswith(("#", "%", "//")):
                continue
            if match := _TITLE.fullmatch(text):
                if (title := match[1]) in self.sections:
                    self.fail(number, causes.TWICE, name=text)
                self.sections[title] = _Section(number)
            elif title == "Rules":
                self.sections[title].rows.append(Setting(text, number))
            elif not title or not equals:
                self.fail(number, causes.UNREADABLE, text=text)
            elif key in self.sections[title].settings:
                self.fail(number, causes.TWICE, name=key)
            else:
                self.sections[title].settings[key] = Setting(value, number)
        file.stop_if_failed()

    def system(self) -> PlainSystem:
        head = self.sections["System"]
        kind = self._take(head, "Type")
        sugeno = kind.value.lower() in ("sugeno", "takagi-sugeno", "ts")
        if not sugeno and kind.value.lower() != "mamdani":
            self.fail(
                kind.line,
                Sentence("fis.unsupported_type", "The type “{name}” is not supported."),
                name=kind.value,
            )
        inputs, outputs = self._variables("Input"), self._variables("Output")
        rows = self.sections.get("Rules", _Section(0)).rows
        limits.check(len(rows), limits.RULES)
        self._count(head, "NumRules", len(rows))
        if len(outputs) != 1:
            self.fail(0, causes.SEVERAL_OUTPUTS, count=len(outputs))
            self.file.stop_if_failed()
        rules = [rule for row in rows if (rule := self._rule(row, inputs, outputs[0]))]
        # Whatever a Sugeno file says, its rules' outputs are scaled and added up.
        fields = ("sugeno",) if sugeno else ("implication", "aggregation", "defuzzifier")
        operators = {
            field: self._take(head, keywords.SETTINGS[field])
            for field in ("conjunction", "disjunction", *fields)
        }
        inference = self.file.inference(operators, keywords.OPERATORS, rules)
        name = self._take(head, "Name", "").value
        self._finish(head, "Version", "ImpMethod", "AggMethod", "DisableStructuralChecks")
        return PlainSystem(name, inputs, outputs[0], rules, inference, sugeno)

    def _take(self, section: _Section, key: str, default: str | None = None) -> Setting:
        if key not in section.settings and default is None:
            self.fail(section.line, _LACKS, name=key)
            self.file.stop_if_failed()
        value, line = section.settings.pop(key, (default or "", section.line))
        quoted = len(value) > 1 and value[0] == value[-1] == "'"
        return Setting(value[1:-1].replace("''", "'") if quoted else value, line)

    def _finish(self, section: _Section, *harmless: str) -> None:
        for key, (_, line) in section.settings.items():
            if key not in harmless:
                self.fail(line, causes.UNKNOWN_SETTING, name=key)

    def _count(self, section: _Section, key: str, found: int) -> None:
        stated, line = self._take(section, key, str(found))
        if stated != str(found):
            self.fail(line, _COUNT, name=key, stated=stated, found=found)

    def _flag(self, section: _Section, key: str, default: str) -> bool:
        value, line = self._take(section, key, default)
        if value not in ("0", "1"):
            self.fail(line, causes.UNREADABLE, text=f"{key}={value}")
        return value == "1"

    def _variables(self, side: str) -> list[PlainVariable]:
        count = sum(title.startswith(side) for title in self.sections)
        limits.check(count, limits.VARIABLES)
        self._count(self.sections["System"], f"Num{side}s", count)
        titles = [f"{side}{number}" for number in range(1, count + 1)]
        for title in titles:
            if title not in self.sections:
                self.fail(0, _LACKS, name=f"[{title}]")
        return [self._variable(self.sections[t]) for t in titles if t in self.sections]

    def _variable(self, section: _Section) -> PlainVariable:
        variable = PlainVariable(self._take(section, "Name").value, line=section.line)
        ends, line = self._take(section, "Range")
        self.file.set_range(variable, _vector(ends.strip("[]")), line)
        variable.clamped = self._flag(section, "LockRange", "0")
        if not self._flag(section, "Enabled", "1"):
            self.fail(section.line, causes.DISABLED)
        previous = self._flag(section, "LockPrevious", "0")
        if self._take(section, "Default", "nan").value.lower() != "nan" or previous:
            self.file.notes.append(Message(causes.DEFAULT))
        while found := section.settings.pop(f"MF{len(variable.terms) + 1}", None):
            variable.terms.append(self._term(*found))
            limits.check(len(variable.terms), limits.TERMS)
        self._count(section, "NumMFs", len(variable.terms))
        self._finish(section)
        return variable

    def _term(self, text: str, line: int) -> PlainTerm:
        if match := _TERM.fullmatch(text):
            numbers = self._unpadded(match[2], _vector(match[3]))
            curves = self.file.curves(match[2], keywords.FUNCTIONS, numbers, line)
            return PlainTerm(match[1].replace("''", "'"), curves, line)
        self.fail(line, causes.UNREADABLE, text=text)
        return PlainTerm("", [], line)

    def _unpadded(self, function: str, numbers: str) -> str:
        """Older MATLAB fills a term's parameters up with zeros."""
        kind, order = keywords.FUNCTIONS.get(function, ("", ()))
        inputs = sum(title.startswith("Input") for title in self.sections)
        needed = inputs + 1 if kind == "linear" else len(set(order))
        parts = numbers.split()
        padded = needed and all(_ZERO.fullmatch(part) for part in parts[needed:])
        return " ".join(parts[:needed]) if padded else numbers

    def _rule(
        self, row: Setting, inputs: list[PlainVariable], output: PlainVariable
    ) -> PlainRule | None:
        text, line = row
        if not (match := _RULE.fullmatch(text)):
            self.fail(line, causes.UNREADABLE, text=text)
            return None
        when = self.file.numbers(match[1], line, len(inputs))
        then, weight = (self.file.numbers(match[part], line, 1) for part in (2, 3))
        if when is None or then is None or weight is None:
            return None
        if then[0] < 0:
            self.fail(line, causes.NEGATED_CONCLUSION)
        alternatives = [
            []
            if code == keywords.ANY
            else [RuleCell(place, self._index(code, inputs[place], line), code < 0)]
            for place, code in enumerate(when)
            if code
        ]
        if not alternatives:
            self.fail(line, Sentence("fis.no_conditions", "The rule has no conditions."))
        if match[4] == "1":
            alternatives = [[cell for cells in alternatives for cell in cells]]
        return PlainRule(alternatives, self._index(then[0], output, line), weight[0], line)

    def _index(self, code: float, variable: PlainVariable, line: int) -> int:
        number, fraction = divmod(abs(code), 1)
        if fraction:
            self.fail(
                line, causes.HEDGE, name=keywords.HEDGES.get(round(fraction * 100), str(code))
            )
        elif not 1 <= number <= len(variable.terms):
            template = Sentence("fis.unknown_term", "“{variable}” has no term number {number}.")
            self.fail(line, template, variable=variable.name, number=int(number))
        return int(number) - 1


def _vector(text: str) -> str:
    """Commas may part all the numbers or none: in [0 0,5 1] one is a decimal comma."""
    parts = [part.strip() for part in text.split(",")]
    return text if any(" " in part for part in parts) else " ".join(parts)
