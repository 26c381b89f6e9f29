"""One's own password and tokens."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST, require_safe

from creditrules.accounts import services, tokens
from creditrules.accounts.access import actor
from creditrules.accounts.forms import PasswordForm, TokenForm
from creditrules.accounts.models import Token
from creditrules.errors import Refusal


@require_safe
def profile(request: HttpRequest) -> HttpResponse:
    return _page(request)


@require_POST
@sensitive_post_parameters()
def change_password(request: HttpRequest) -> HttpResponse:
    user, form = actor(request), PasswordForm(request, request.POST)
    if form.is_valid():
        try:
            services.change_password(user, form.cleaned_data["new"])
        except Refusal as refusal:
            form.refuse(refusal)
        else:
            update_session_auth_hash(request, user)
            messages.success(request, _("Your password is changed. Other browsers are signed out."))
            return redirect("accounts:profile")
    return _page(request, password_form=form)


@require_POST
def make_token(request: HttpRequest) -> HttpResponse:
    user, form = actor(request), TokenForm(request.POST)
    if form.is_valid():
        try:
            return _page(request, secret=tokens.make(user, user, form.cleaned_data["name"]))
        except Refusal as refusal:
            form.refuse(refusal)
    return _page(request, token_form=form)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    user, token = actor(request), get_object_or_404(Token, pk=pk)
    tokens.revoke(user, token)
    messages.success(request, _("The token is revoked."))
    return redirect("accounts:profile" if token.user == user else token.user)


def _page(request: HttpRequest, **more: Any) -> HttpResponse:
    context = {
        "password_form": PasswordForm(request),
        "token_form": TokenForm(),
        "tokens": tokens.live(actor(request)),
    }
    return render(request, "accounts/profile.html", context | more)
