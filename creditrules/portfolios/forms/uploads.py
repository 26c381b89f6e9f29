"""Choosing files, correcting how they are read, storing them, and withdrawing an upload."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from creditrules.errors import Refusal
from creditrules.portfolios.models import Portfolio, Upload
from creditrules.portfolios.presenters.uploads import OPTION_NAMES, option_value
from creditrules.portfolios.services.portfolios import LONGEST_NAME, free_name
from creditrules.portfolios.storage.bundles import File
from creditrules.ui.forms import Form, NumberInput
from scoring.formats.options import ALL_SHEETS, CHOICES, OF_ONE_FILE, TYPED, Options
from scoring.formats.tables import ReadError
from scoring.formats.text import ENCODINGS

AUTOMATIC = "*"
"""In place of a column's key: take back the correction."""
COLUMN = "column:"
"""Begins the name of a column's field, which goes on with its present key and its handle."""

_KINDS = (
    (Upload.Kind.DATA.value, _("Firms: statements or ratios")),
    (Upload.Kind.INPUTS.value, _("Expert inputs for firms that are already in the portfolio")),
)


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: "list[UploadedFile[bytes]]", initial: Any = None) -> list[File]:
        if not data:
            raise forms.ValidationError(gettext("Choose a file."), code="required")
        return [(file.name or "", file.read()) for file in data]


class _PortfolioField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Portfolio) -> str:
        return obj.label


class FilesForm(Form):
    # Django keeps fields apart from attributes, so this does not hide `Form.files`.
    files = _FilesField(  # type: ignore[assignment]
        label=_("Files"),
        help_text=_(
            "CSV, Excel, ODS, Parquet or XML filings. Files sent together are read as one table. "
            "Put more than a hundred in a ZIP archive."
        ),
    )
    portfolio = _PortfolioField(
        Portfolio.objects.all(), label=_("Portfolio"), required=False, empty_label=_("A new one")
    )
    name = forms.CharField(
        label=_("The new portfolio's name"), max_length=LONGEST_NAME, required=False
    )
    kind = forms.ChoiceField(
        label=_("What the files hold"),
        choices=_KINDS,
        initial=Upload.Kind.DATA.value,
        required=False,
        widget=forms.RadioSelect,
    )

    def clean(self) -> None:
        data = self.cleaned_data
        if "portfolio" not in data or "name" not in data:
            return
        portfolio, data["kind"] = data["portfolio"], data.get("kind") or Upload.Kind.DATA
        if data["kind"] == Upload.Kind.INPUTS and not (portfolio and portfolio.revision):
            self.add_error("kind", _("Choose a portfolio that already has firms."))
        elif not portfolio:
            try:
                data["name"] = free_name(data["name"])
            except Refusal as refusal:
                self.add_error("name", str(refusal))


class StoreForm(Form):
    name = forms.CharField(
        label=_("The new portfolio's name"), max_length=LONGEST_NAME, required=False
    )
    kind = forms.ChoiceField(
        label=_("What the files hold"), choices=_KINDS, required=False, widget=forms.RadioSelect
    )
    reason = forms.CharField(
        label=_("Note for the history (optional)"), max_length=2000, required=False
    )


class WithdrawalForm(Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea({"rows": 3}))


def option_fields(options: Options, facts: Mapping[str, str], sheets: list[str]) -> Form:
    """A list for each option that applies. Its first entry says what the reader found."""
    choices = {
        name: [(v, gettext(label)) for v, label in CHOICES[name].items()] for name in CHOICES
    }
    choices["encoding"] = [
        (name, name) for name in dict.fromkeys((*ENCODINGS, options.encoding)) if name
    ]
    applies = {
        "XML": ["interim"],
        "CSV": ["encoding", "delimiter", "layout", "header_row", "decimal", "dates", "interim"],
        "Parquet": ["layout", "decimal", "dates", "interim"],
        "": ["encoding", "delimiter", "layout", "header_row"],
    }.get(facts.get("format", ""), ["sheet", "layout", "header_row", "decimal", "dates", "interim"])
    if facts.get("format") != "XML":
        applies += OF_ONE_FILE
    form = Form(initial={**options.as_json(), "sheet": options.sheets})
    for name in dict.fromkeys((*applies, *options.as_json())):
        found = "" if getattr(options, name) else option_value(name, facts.get(name, ""))
        usual = gettext("{value} (found)").format(value=found) if found else gettext("Automatic")
        if name == "header_row":
            widget = NumberInput({"placeholder": usual, "inputmode": "numeric"})
            form.fields[name] = forms.CharField(required=False, widget=widget)
        elif name in TYPED:
            example = {"placeholder": "2024-12-31"} if name == "period" else {}
            form.fields[name] = forms.CharField(required=False, widget=forms.TextInput(example))
        elif name == "sheet":
            named = dict.fromkeys((*sheets, *options.sheets, ALL_SHEETS))
            form.fields[name] = forms.MultipleChoiceField(
                required=False,
                choices=[(each, option_value(name, each)) for each in named],
                widget=forms.CheckboxSelectMultiple,
                help_text="" if options.sheets else usual,
            )
        elif name in choices:
            listed = [("", usual), *choices[name]]
            if (given := getattr(options, name)) not in dict(listed):
                listed.append((given, given))
            form.fields[name] = forms.ChoiceField(required=False, choices=listed)
        else:
            continue
        form.fields[name].label = OPTION_NAMES[name]
    return form


def posted_options(data: QueryDict, present: Options) -> Options:
    """The options after the changes that the preview's form carries."""
    changed: dict[str, Any] = {n: data.get(n, "").strip("\r\n") for n in OPTION_NAMES if n in data}
    if "sheet" in data:
        changed["sheet"] = data.getlist("sheet")
    columns = dict(present.columns)
    for name in data:
        key = data.get(name, "")
        was, _colon, handle = name.removeprefix(COLUMN).partition(":")
        if name.startswith(COLUMN) and key != was:
            columns.pop(handle, None)
            if key != AUTOMATIC:
                columns[handle] = key
    try:
        options = Options.from_json({**present.as_json(), **changed, "columns": columns})
        asked, answers = data.get("asked"), list(filter(None, data.getlist("answer")))
        if asked == "sheet":
            return Options.from_json({**options.as_json(), asked: answers})
        if asked and answers:
            # What was typed comes after what was ticked.
            return options.answered(asked, answers[-1])
    except ReadError as error:
        raise Refusal(str(error)) from None
    return options
