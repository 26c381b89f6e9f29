"""The form of one firm's expert inputs, each beside its present value."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from creditrules.portfolios.forms.questions import FirmQuestion
from creditrules.portfolios.models import Upload
from creditrules.portfolios.presenters.firms import Firm
from creditrules.ui.forms import Form
from scoring.table import ORIGIN, PERCENT, TEXT

EVERY_PERIOD = "every"


@dataclass(frozen=True)
class InputLine:
    question: FirmQuestion
    now: str
    """The present value, as text."""
    origin: str
    """The expert input that set it; blank if it came with the firm's data."""
    field: forms.BoundField
    take_back: forms.BoundField | None


@dataclass(frozen=True)
class InputSection:
    title: str
    lines: list[InputLine]
    starts_open: bool

    @property
    def is_open(self) -> bool:
        return self.starts_open or any(line.field.data for line in self.lines)


class ExpertInputsForm(Form):
    """A blank box leaves its value alone, so two analysts at one firm do not undo each other."""

    def __init__(self, data: QueryDict | None, firm: Firm, questions: list[FirmQuestion]) -> None:
        super().__init__(data)
        self.firm, self.questions = firm, questions
        self.cells: dict[str, Any] = firm.cells.row(0, named=True)
        scopes = [(EVERY_PERIOD, _("Every period of this firm, also those uploaded later"))]
        if firm.period:
            scopes.insert(0, ("one", _("{period} only").format(period=firm.period)))
        self.fields["scope"] = forms.ChoiceField(
            label=_("These inputs hold for"),
            choices=scopes,
            initial=scopes[0][0],
            widget=forms.RadioSelect() if firm.period else forms.HiddenInput(),
        )
        self.fields["reason"] = forms.CharField(
            label=_("Source or reason"), required=False, help_text=_("It goes into the audit log.")
        )
        inputs = firm.revision.uploads.filter(kind=Upload.Kind.INPUTS)
        laid_over = set().union(*inputs.values_list("columns", flat=True))
        for question in questions:
            self.fields[question.name] = question.form_field(_("No change"))
            if self._origin(question) and laid_over.intersection(question.headers):
                label = _("Take back")
                self.fields[f"clear-{question.name}"] = forms.BooleanField(
                    label=label, required=False
                )

    def _origin(self, question: FirmQuestion) -> str:
        origins = (self.cells.get(header + ORIGIN) for header in question.headers)
        return next(filter(None, origins), "")

    def _cell(self, question: FirmQuestion, header: str) -> float | str | None:
        cell: float | str | None = self.cells.get(header + TEXT) or self.cells.get(header)
        is_fraction = question.percent and self.cells.get(header + PERCENT)
        return cell * 100 if isinstance(cell, float) and is_fraction else cell

    def _line(self, question: FirmQuestion) -> InputLine:
        cells = (self._cell(question, header) for header in question.headers)
        now = next((cell for cell in cells if cell is not None), "")
        clear = f"clear-{question.name}"
        return InputLine(
            question,
            question.show(now),
            self._origin(question),
            self[question.name],
            self[clear] if clear in self.fields else None,
        )

    def sections(self, first: set[str]) -> list[InputSection]:
        """`first` names the rule bases that the analyst came for."""

        def lines(*kinds: str) -> list[InputLine]:
            return [self._line(each) for each in self.questions if each.kind in kinds]

        expert = lines("expert")
        wanted = [line for line in expert if first.intersection(line.question.used_by)] or expert
        others = [line for line in expert if line not in wanted]
        sections = [
            InputSection(_("Expert inputs"), wanted, True),
            InputSection(_("Expert inputs for other rule bases"), others, False),
            InputSection(_("Statement items"), lines("item"), False),
            InputSection(
                _("Ready ratios and industry averages"), lines("ratio", "industry"), False
            ),
        ]
        return [each for each in sections if each.lines]

    @property
    def values(self) -> dict[str, float | str | None]:
        found: dict[str, float | str | None] = {}
        for question in self.questions:
            value = self.cleaned_data[question.name]
            if value is not None or self.cleaned_data.get(f"clear-{question.name}"):
                # Two spellings of one variable that disagree would leave the firm unscored.
                spelt = [header for header in question.headers if self._holds(header)]
                found |= dict.fromkeys([question.column, *spelt], value)
        return found

    def _holds(self, header: str) -> bool:
        rows = self.firm.rows
        return any(name in rows and rows[name].count() for name in (header, header + TEXT))
