"""Accepting a rereading."""

from django import forms
from django.utils.translation import gettext_lazy as _

from creditrules.ui.forms import Form


class AcceptanceForm(Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea({"rows": 2}))
