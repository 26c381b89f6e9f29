"""Opening a study, setting the suspicion, and choosing what to validate."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from creditrules.lab.forms import subjects
from creditrules.lab.models import Study
from creditrules.lab.queries import Subject
from creditrules.lab.services import MOST_CHALLENGERS
from creditrules.portfolios.models import Revision
from creditrules.ui.forms import Form, NumberField
from scoring.formats.statements.lines import line_code
from scoring.items import ITEMS
from scoring.learning.holdout import MAX_SEED, Holdout

Json = dict[str, Any]

_LIKELY_LABEL = re.compile("bankrupt|default|fail|label|target|банкрут|дефолт")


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
        unit="percent",
        label=_("Share to hold out, %"),
        min_value=5,
        max_value=90,
        initial=100 * Holdout().share,
    )
    seed = NumberField(
        unit="whole",
        label=_("Seed"),
        min_value=0,
        max_value=MAX_SEED,
        initial=Holdout().seed,
        help_text=_("The same data, settings and seed always give the same draft."),
    )

    def __init__(self, revision: Revision, *args: Any) -> None:
        super().__init__(*args)
        names = sorted(
            name for name in revision.columns if name not in ITEMS and not line_code(name)
        )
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
    value = NumberField(label=_("N, for costs or a target"), required=False, min_value=0)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        value = self.fields["value"]
        assert isinstance(value, NumberField)
        value.unit = "amount" if self.data.get(self.add_prefix("aim")) == "costs" else "percent"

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
    def challengers(self) -> list[Subject]:
        return [each for name, each in self.cleaned_data.items() if each and name != "champion"]
