from typing import Any

from django import forms

from creditrules.errors import Refusal
from creditrules.ui import numbers


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})

    def refuse(self, refusal: Refusal) -> None:
        """Show a service's refusal above what the user typed. One about the role is passed on."""
        if refusal.status == 403:
            raise refusal
        self.add_error(None, str(refusal))


class NumberField(forms.FloatField):
    """Typed the local way. A browser's own number box follows its language, not the page's."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return numbers.parse(self.prepare_value(value))
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal), code="invalid") from None

    def prepare_value(self, value: Any) -> Any:
        return numbers.for_input(value) if isinstance(value, int | float) else value
