"""The form into which one firm is typed."""

import re
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from creditrules.errors import NotFound
from creditrules.portfolios.forms.questions import firm_questions
from creditrules.portfolios.models import Portfolio
from creditrules.portfolios.queries.portfolios import rating_rule_bases
from creditrules.rulebases.models import RuleBase
from creditrules.ui.forms import Form, NumberField
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD

FIRST_OFFERED = "agency-rating"


class PeriodField(forms.CharField):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        if not text or re.fullmatch("(19|20)[0-9]{2}", text):
            return text
        try:
            day = forms.DateField().clean(text)
        except forms.ValidationError:
            day = None
        if day is None or not 1900 <= day.year < 2100:
            raise forms.ValidationError(_("Type a year, or a date such as 30.06.2025."))
        return str(day.isoformat()).removesuffix("-12-31")


@dataclass(frozen=True)
class FieldSection:
    title: str
    help: str
    fields: list[forms.BoundField]
    starts_open: bool = True

    @property
    def is_open(self) -> bool:
        return self.starts_open or any(field.data for field in self.fields)


class TypedFirmForm(Form):
    """It holds what any rule base asks, so that nothing typed is lost by choosing another."""

    firm_id = forms.CharField(label=gettext_lazy("Firm code"), required=False, max_length=100)
    firm_name = forms.CharField(label=gettext_lazy("Firm's name"), required=False, max_length=300)
    period = PeriodField(
        label=gettext_lazy("Period"),
        required=False,
        help_text=gettext_lazy("A year or a date. Give sales and profits for twelve months."),
    )
    exposure = NumberField(label=gettext_lazy("Exposure"), required=False, min_value=0)
    portfolio = forms.ChoiceField(label=gettext_lazy("Portfolio"), required=False)
    new_portfolio = forms.CharField(
        label=gettext_lazy("Or a new portfolio's name"), required=False, max_length=200
    )
    replace = forms.BooleanField(
        label=gettext_lazy("Replace the figures that the portfolio has for this firm and period"),
        required=False,
    )

    def __init__(self, data: QueryDict | None, slug: str | None) -> None:
        self.offered = offered = rating_rule_bases()
        found = next((each for each in offered if each.slug == (slug or FIRST_OFFERED)), None)
        if found is None and (slug or not offered):
            raise NotFound(_("There is no such rule base."))
        self.rule_base: RuleBase = found or offered[0]
        assert self.rule_base.live is not None
        self.version = self.rule_base.live
        super().__init__(data, initial={"rulebase": self.rule_base.slug})
        self.fields["rulebase"] = forms.ChoiceField(
            label=_("Rule base"),
            choices=[(each.slug, each.label) for each in offered],
            widget=forms.Select({"data-autosubmit": True}),
        )
        self.questions = firm_questions([self.version.definition])
        own = {each.column for each in self.questions}
        every = firm_questions(each.live.definition for each in offered if each.live)
        self.kept = [each for each in every if each.column not in own and self.data.get(each.name)]
        for question in (*self.questions, *self.kept):
            self.fields[question.name] = question.form_field(_("Not known"))
        self.portfolios = {
            str(each.pk): each for each in Portfolio.objects.select_related("revision")
        }
        named = [(key, each.label) for key, each in self.portfolios.items()]
        self.fields["portfolio"].choices = [("", _("Choose…")), *named]  # type: ignore[attr-defined]
        self.would_replace = False

    @property
    def values(self) -> dict[str, float | str]:
        typed = {
            each.column: self.cleaned_data[each.name] for each in (*self.questions, *self.kept)
        }
        return {name: value for name, value in typed.items() if value is not None}

    @property
    def record(self) -> dict[str, Any]:
        own = (FIRM_ID, FIRM_NAME, PERIOD, "exposure")
        given = {name: self.cleaned_data[name] for name in own}
        return {
            name: value for name, value in given.items() if value not in (None, "")
        } | self.values

    @property
    def sections(self) -> list[FieldSection]:
        def fields(kind: str) -> list[forms.BoundField]:
            return [self[each.name] for each in self.questions if each.kind == kind]

        sections = [
            FieldSection(
                _("Statement items"),
                _("All in one unit. A blank is a missing figure: type 0 where the firm has none."),
                fields("item"),
            ),
            FieldSection(_("Expert inputs"), "", fields("expert")),
            FieldSection(
                _("Ready ratios"),
                _(
                    "A ratio typed here is used in place of its formula. Growth and changes "
                    "need an earlier period, so type them here."
                ),
                fields("ratio"),
                starts_open=not fields("item"),
            ),
            FieldSection(_("Industry averages"), "", fields("industry"), starts_open=False),
            FieldSection(
                _("Typed for other rule bases"),
                _("This rule base does not use them. They are stored with the firm."),
                [self[each.name] for each in self.kept],
            ),
        ]
        return [each for each in sections if each.fields]
