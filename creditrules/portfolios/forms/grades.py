"""Filtering a run's grades, asking for a past one, and proposing another."""

from datetime import datetime, time, timedelta
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from creditrules.portfolios.models import Portfolio, Run
from creditrules.portfolios.presenters.firms import Rating
from creditrules.portfolios.queries import ANY_FLAG, NO_FLAG, SORTS, ResultFilter
from creditrules.portfolios.queries.results import records_flags
from creditrules.ui.forms import Form
from scoring import flags

ALL_PERIODS = "all"
OVERRIDDEN = "overridden"
USUAL_TERM = timedelta(days=90)


class ResultFilterForm(Form):
    """A value that the run does not know, as from an old link, is an error beside its box."""

    def __init__(self, run: Run, query: QueryDict) -> None:
        super().__init__(query, auto_id="filter-%s")
        self.fields["search"] = forms.CharField(
            label=_("Code or name"), required=False, widget=forms.SearchInput()
        )
        definition, periods = run.version.definition, run.revision.periods
        grades, every = definition.scale.grades, ("", _("Any"))
        self._choice(
            "period",
            _("Period"),
            ("", _("Each firm's latest")),
            (ALL_PERIODS, _("All periods")),
            *((period, period) for period in reversed(periods) if period),
            shown=len(periods) > 1,
        )
        named = ((grade.key, definition.text(grade.key)) for grade in grades)
        self._choice("grade", _("Grade"), every, *named, shown=bool(grades))
        classes = dict.fromkeys(grade.national_class for grade in grades if grade.national_class)
        has_classes = any(grade.national_class not in ("", grade.key) for grade in grades)
        listed = ((name, name) for name in classes)
        self._choice("national_class", _("Class"), every, *listed, shown=has_classes)
        self._choice(
            "decision", _("Decision"), every, ("lend", _("Lend")), ("decline", _("Decline"))
        )
        self._choice(
            "status",
            _("Status"),
            every,
            ("scored", _("Scored")),
            ("unscored", _("Unscored")),
            (OVERRIDDEN, _("Overridden")),
        )
        has_flags = run.state == Run.State.DONE and records_flags(run)
        marks = [(ANY_FLAG, _("With a flag")), (NO_FLAG, _("With no flag"))]
        marks += [(flag.code, flag.name) for flag in flags.ALL]
        self._choice("flag", _("Flag"), every, *(marks if has_flags else ()), shown=has_flags)
        self.full_clean()

    def _choice(self, name: str, label: str, *choices: tuple[str, str], shown: bool = True) -> None:
        widget = forms.Select({"data-autosubmit": True}) if shown else forms.HiddenInput()
        self.fields[name] = forms.ChoiceField(
            label=label,
            choices=choices,
            required=False,
            widget=widget,
            error_messages={"invalid_choice": _("This run has no “%(value)s”.")},
        )

    @property
    def filter(self) -> ResultFilter:
        asked: dict[str, Any] = dict(self.cleaned_data)
        period, status = asked.pop("period", ""), asked.pop("status", "")
        return ResultFilter(
            **asked,
            period="" if period == ALL_PERIODS else period,
            latest=not period,
            status="" if status == OVERRIDDEN else status,
            overridden=status == OVERRIDDEN,
        )

    @property
    def narrows(self) -> bool:
        return any(value for name, value in self.cleaned_data.items() if name != "period")

    @property
    def sort(self) -> str:
        asked = str(self.data.get("sort", ""))
        return asked if asked.removeprefix("-") in SORTS else "firm_id"


class AsOfForm(Form):
    """A firm, and the moment at which its grades are wanted."""

    firm = forms.CharField(label=gettext_lazy("Firm code"), max_length=500)
    date = forms.DateField(
        label=gettext_lazy("Date"), widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    )
    time = forms.TimeField(
        label=gettext_lazy("Time, if not the day's end"),
        required=False,
        widget=forms.TimeInput({"type": "time", "step": 1}),
    )
    portfolio = forms.ChoiceField(label=gettext_lazy("Portfolio"), required=False)

    def __init__(self, query: QueryDict) -> None:
        query = query.copy()
        query.setdefault("date", timezone.localdate().isoformat())
        super().__init__(query if "firm" in query else None, initial=query.dict())
        self.portfolios = list(Portfolio.objects.all())
        named = [(str(each.pk), each.label) for each in self.portfolios]
        self.fields["portfolio"].choices = [("", _("Any")), *named]  # type: ignore[attr-defined]

    def clean_date(self) -> object:
        day = self.cleaned_data["date"]
        if day > timezone.localdate():
            raise forms.ValidationError(_("That day has not come yet."))
        if day.year < 1900:
            raise forms.ValidationError(_("Type the year in full."))
        return day

    @property
    def moment(self) -> datetime:
        asked = self.cleaned_data["time"]
        clock = time.max if asked is None else asked.replace(microsecond=999_999)
        moment = timezone.make_aware(datetime.combine(self.cleaned_data["date"], clock))
        return min(moment, timezone.now())


class OverrideForm(Form):
    grade = forms.ChoiceField(label=gettext_lazy("Grade to give instead"))
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        help_text=gettext_lazy("What do you know of the firm that the model does not?"),
        widget=forms.Textarea({"rows": 4}),
    )
    expires_on = forms.DateField(
        label=gettext_lazy("Last day in force"),
        widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
    )

    def __init__(self, data: QueryDict | None, rating: Rating) -> None:
        initial = {"expires_on": timezone.localdate() + USUAL_TERM}
        super().__init__(data, initial=initial)
        text = rating.definition.text
        others = [g for g in rating.definition.scale.grades if g.key != rating.result.model_grade]
        named = [
            (g.key, " · ".join(filter(None, (text(g.key), text(g.description))))) for g in others
        ]
        self.fields["grade"].choices = [("", _("Choose…")), *named]  # type: ignore[attr-defined]
