"""What the methodologist fills in. Each form gives the settings that a service takes."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from creditrules.errors import Refusal
from creditrules.lab.models import Study
from creditrules.lab.pages import subjects
from creditrules.lab.services import MOST_CHALLENGERS
from creditrules.portfolios.models import Revision
from creditrules.rulebases.models import RuleBase
from creditrules.ui import numbers
from creditrules.ui.forms import Form, NumberField
from scoring.definition import Definition
from scoring.items import ITEMS
from scoring.learning.holdout import MAX_SEED, Holdout
from scoring.learning.induction import Learning
from scoring.learning.tuning import KINDS, Knob, Tuning, knobs

Json = dict[str, Any]

_LIKELY_LABEL = re.compile("bankrupt|default|fail|label|target|банкрут|дефолт")
_MOST_SINGLE_KNOBS = 400
"""Django takes a thousand fields in a request."""


class StudyForm(Form):
    label = forms.ChoiceField(
        label=_("Label"),
        help_text=_("The column that is 1 for a failed firm and 0 for a sound one."),
    )
    by = forms.ChoiceField(
        label=_("Hold out for validation"),
        choices=Study.HeldOut.choices,
        initial=Holdout().by,
        widget=forms.RadioSelect,
    )
    share = NumberField(
        label=_("Share to hold out, %"), min_value=5, max_value=90, initial=100 * Holdout().share
    )
    seed = forms.IntegerField(
        label=_("Seed"),
        min_value=0,
        max_value=MAX_SEED,
        initial=Holdout().seed,
        help_text=_("The same data, settings and seed always give the same draft."),
    )

    def __init__(self, revision: Revision, *args: Any) -> None:
        super().__init__(*args)
        names = sorted(name for name in revision.columns if name not in ITEMS)
        label = self.fields["label"]
        assert isinstance(label, forms.ChoiceField)
        label.choices = [("", gettext("Choose a column")), *((name, name) for name in names)]
        label.initial = min(filter(_LIKELY_LABEL.search, names), key=len, default="")

    @property
    def holdout(self) -> Json:
        given = self.cleaned_data
        return {"by": given["by"], "share": given["share"] / 100, "seed": given["seed"]}


class SuspicionForm(Form):
    aim = forms.ChoiceField(
        label=_("Suspicion"),
        choices=(
            ("balanced", _("Both error rates count the same")),
            ("costs", _("By costs: a failed firm passed costs N sound ones declined")),
            ("type_i", _("Pass at most N% of the failed firms (type I)")),
            ("type_ii", _("Decline at most N% of the sound firms (type II)")),
        ),
    )
    value = NumberField(label=_("N"), required=False, min_value=0)

    def clean(self) -> None:
        aim, value = self.cleaned_data.get("aim"), self.cleaned_data.get("value")
        if "value" in self.errors or aim is None:
            return
        if aim == "balanced" and value is not None:
            self.add_error("value", gettext("Choose what N means, or leave it blank."))
        elif aim == "costs" and not value:
            self.add_error("value", gettext("Give a number above 0."))
        elif aim.startswith("type") and (value is None or value > 100):
            self.add_error("value", gettext("Give a percentage from 0 to 100."))

    @property
    def suspicion(self) -> Json:
        aim, value = self.cleaned_data["aim"], self.cleaned_data["value"] or 0.0
        return {"aim": aim, "value": value if aim == "costs" else value / 100}


class BoundariesField(forms.CharField):
    def clean(self, value: Any) -> list[float]:
        try:
            cuts = [numbers.parse(part) for part in super().clean(value).split(";") if part.strip()]
        except Refusal:
            cuts = [0.0, 0.0]
        if cuts[2:] or cuts != sorted(set(cuts)):
            text = gettext("Type one number, or two in ascending order with a semicolon between.")
            raise forms.ValidationError(text)
        return cuts


class LearningForm(SuspicionForm):
    name = forms.CharField(label=_("Name of the new rule base"), max_length=200, required=False)
    into = forms.ModelChoiceField(
        RuleBase.objects.published().filter(builtin=False),
        label=_("Or make it the next draft of"),
        required=False,
    )
    variables = forms.IntegerField(label=_("Variables, at most"), min_value=1, max_value=30)
    rules = forms.IntegerField(label=_("Rules, at most"), min_value=2, max_value=60)
    conditions = forms.IntegerField(label=_("Conditions in a rule"), min_value=1, max_value=5)
    missing = forms.ChoiceField(
        label=_("A blank in an indicator that is seldom blank"),
        choices=(("worst", _("Takes the worst term")), ("unscored", _("Leaves the firm unscored"))),
    )

    def __init__(self, indicators: Sequence[Json], data: Any, last: Json) -> None:
        """`last` holds the settings to start from."""
        settings = Learning.model_validate(last)
        initial = {name: getattr(settings, name) for name in ("variables", "rules", "conditions")}
        super().__init__(data, initial={**initial, "missing": settings.missing})
        self.indicators = indicators
        uses = [
            ("no", gettext("Leave out")),
            ("may", gettext("May use")),
            ("must", gettext("Must use")),
        ]
        ways = [("higher", gettext("Higher")), ("lower", gettext("Lower"))]
        for place, each in enumerate(indicators):
            own = last.get("choices", {}).get(each["key"], {})
            use, better, cuts = (
                {"aria-label": text.format(name=each["name"]), "class": style}
                for text, style in (
                    (gettext("Use of {name}"), "form-select form-select-sm"),
                    (gettext("Better values of {name}"), "form-select form-select-sm"),
                    (gettext("Boundaries of {name}"), "form-control form-control-sm"),
                )
            )
            cuts["placeholder"] = "; ".join(map(numbers.for_input, each["boundaries"]))
            self.fields[f"use_{place}"] = forms.ChoiceField(
                choices=uses,
                initial=own.get("use") or _usual(each),
                widget=forms.Select(use),
                required=False,
            )
            self.fields[f"better_{place}"] = forms.ChoiceField(
                choices=ways,
                initial=own.get("better") or each["better"],
                widget=forms.Select(better),
                required=False,
            )
            self.fields[f"cuts_{place}"] = BoundariesField(
                initial="; ".join(map(numbers.for_input, own.get("boundaries", ()))),
                widget=forms.TextInput(cuts),
                required=False,
            )

    def rows(self) -> Iterator[tuple[Json, forms.BoundField, forms.BoundField, forms.BoundField]]:
        for place, each in enumerate(self.indicators):
            yield each, self[f"use_{place}"], self[f"better_{place}"], self[f"cuts_{place}"]

    @property
    def settings(self) -> Json:
        """Only what was overruled is a choice."""
        given, choices = self.cleaned_data, {}
        for each, *fields in self.rows():
            use, better, cuts = (given[field.name] for field in fields)
            own = {"boundaries": cuts} if cuts else {}
            own |= {"better": better} if better not in ("", each["better"]) else {}
            if own or use not in ("", _usual(each)):
                choices[each["key"]] = own | {"use": use or _usual(each)}
        limits = {name: given[name] for name in ("variables", "rules", "conditions", "missing")}
        return {**limits, "choices": choices, "suspicion": self.suspicion}


def _usual(indicator: Json) -> str:
    return "may" if indicator["verdict"] == "kept" else "no"


class TuningForm(SuspicionForm):
    limit = NumberField(
        label=_("How far a number may move, % of its size"),
        min_value=0,
        max_value=1000,
        initial=100 * Tuning().limit,
    )

    def __init__(self, definition: Definition, data: Any) -> None:
        super().__init__(data)
        self.definition, every = definition, knobs(definition)
        self.kinds = [kind for kind in KINDS if any(knob.kind == kind for knob in every)]
        self.knobs = every[:_MOST_SINGLE_KNOBS]
        self.unlisted = len(every) - len(self.knobs)
        self.variables = [
            v for v in definition.criteria if any(k.variable == v.key for k in self.knobs)
        ]
        labels = {kind: gettext(KINDS[kind]) for kind in self.kinds}
        labels |= {
            variable.key: definition.text(variable.label) for variable in self.variables[:80]
        }
        labels |= {knob.key: knob.label.render(definition.text) for knob in self.knobs}
        self.names = list(labels)
        for name, label in labels.items():
            lock = {
                "aria-label": gettext("Lock: {name}").format(name=label),
                "class": "form-check-input",
            }
            limit = {
                "aria-label": gettext("Limit, %: {name}").format(name=label),
                "inputmode": "decimal",
            }
            self.fields[f"lock:{name}"] = forms.BooleanField(
                label=label, required=False, widget=forms.CheckboxInput(lock)
            )
            self.fields[f"limit:{name}"] = NumberField(
                required=False,
                min_value=0,
                max_value=1000,
                widget=forms.TextInput(limit | {"class": "form-control form-control-sm"}),
            )

    def _row(self, name: str, knob: Knob | None = None) -> Json:
        return {"lock": self[f"lock:{name}"], "limit": self[f"limit:{name}"], "knob": knob}

    def kind_rows(self) -> list[Json]:
        return [self._row(kind) for kind in self.kinds]

    def rows(self) -> Iterator[Json]:
        for key in (*(variable.key for variable in self.variables), ""):
            if key in self.names:
                yield self._row(key)
            yield from (self._row(knob.key, knob) for knob in self.knobs if knob.variable == key)

    @property
    def settings(self) -> Json:
        given = self.cleaned_data
        asked = {
            name: 0 if given[f"lock:{name}"] else given[f"limit:{name}"] for name in self.names
        }
        limits = {name: limit / 100 for name, limit in asked.items() if limit is not None}
        return {"limit": given["limit"] / 100, "limits": limits, "suspicion": self.suspicion}


class ValidationForm(Form):
    champion = subjects.SubjectField(label=_("Champion: the report is stored with it"))

    def __init__(self, study: Study, data: Any, champion: str) -> None:
        super().__init__(data, initial={"champion": champion})
        for number in range(1, MOST_CHALLENGERS + 1):
            label = gettext("Challenger {number}").format(number=number)
            self.fields[f"challenger_{number}"] = subjects.SubjectField(label=label, required=False)
        offered = subjects.choices(study, also=champion)
        for field in self.fields.values():
            assert isinstance(field, subjects.SubjectField)
            field.widget.choices = offered

    @property
    def challengers(self) -> list[subjects.Subject]:
        return [each for name, each in self.cleaned_data.items() if each and name != "champion"]
