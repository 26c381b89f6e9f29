"""The hidden sheet that says which word stands for what.

A workbook is written in its author's language, and can then be read in any, or with no catalogue
at all. The same rows fill the drop-downs, and hold the pinned upstream rule bases.
"""

from collections import defaultdict
from collections.abc import Mapping

from xlsxwriter.utility import xl_range_abs

from scoring.formats.rulebases.workbook.fields import Field, Sheet
from scoring.language import gettext
from scoring.names import label_key

TITLE = "creditrules"
LAYOUT = 1
"""The number of this arrangement of sheets. The first row holds it, and the definition's format."""
PINS = "pins"


class Glossary:
    def __init__(self) -> None:
        self.scopes: dict[str, dict[str, str]] = defaultdict(dict)
        """Scope to code to word."""

    def add(self, scope: str, labels: Mapping[str, str], *, capital: bool = False) -> None:
        """Choose the words for these codes, in the current language."""
        words = self.scopes[scope]
        for code, label in labels.items():
            word = gettext(label)
            word = word[:1].upper() + word[1:] if capital else word
            alike = [other for other, said in words.items() if label_key(said) == label_key(word)]
            words.setdefault(code, f"{word} ({code})" if alike else word)

    def codes(self, scope: str, labels: Mapping[str, str]) -> dict[str, str]:
        """The code for each word, by its `label_key`.

        The workbook's own word comes first, then the code, then English and the reader's.
        """
        found: dict[str, str] = {}
        for words in (
            self.scopes.get(scope, {}),
            {code: code for code in labels},
            labels,
            {code: gettext(label) for code, label in labels.items()},
        ):
            for code, said in words.items():
                if code in labels:
                    found.setdefault(label_key(said), code)
        return found

    def rows(self) -> list[tuple[str, str, str]]:
        return [(s, code, word) for s, words in self.scopes.items() for code, word in words.items()]

    def source(self, scope: str) -> str:
        """The cells that hold a scope's words, as a formula."""
        names = list(self.scopes)
        first = 1 + sum(len(self.scopes[name]) for name in names[: names.index(scope)])
        return f"={TITLE}!{xl_range_abs(first, 2, first + len(self.scopes[scope]) - 1, 2)}"


def labels(sheet: Sheet) -> dict[str, str]:
    return {field.code: field.label for field in sheet.fields}


def choices_scope(field: Field) -> str:
    return "flag" if field.kind == "flag" else f"choice {field.code}"
