"""Every role sees who has which role. An administrator changes that."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from creditrules.accounts import services, throttling, tokens
from creditrules.accounts.access import actor, requires
from creditrules.accounts.forms import NewUserForm, ReasonForm, UserForm
from creditrules.accounts.models import Role, User
from creditrules.errors import Refusal

administers = requires(Role.ADMINISTRATOR)


@require_safe
def users(request: HttpRequest) -> HttpResponse:
    counted = User.objects.annotate(live_tokens=Count("tokens", filter=Q(tokens__revoked_at=None)))
    people = counted.order_by("-is_active", "username")
    return render(
        request, "accounts/users.html", {"people": people, "locked": throttling.locked_names()}
    )


@require_safe
def user(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, get_object_or_404(User, pk=pk))


@require_http_methods(["GET", "HEAD", "POST"])
@administers
def add(request: HttpRequest) -> HttpResponse:
    form = NewUserForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        password = services.random_password()
        try:
            person = services.add_user(actor(request), password=password, **form.cleaned_data)
            return _page(request, person, password=password)
        except Refusal as refusal:
            form.refuse(refusal)
    return render(request, "accounts/new_user.html", {"form": form})


@require_POST
@administers
def change(request: HttpRequest, pk: int) -> HttpResponse:
    person, form = get_object_or_404(User, pk=pk), UserForm(request.POST)
    if form.is_valid():
        try:
            services.change_user(actor(request), person, **form.cleaned_data)
        except Refusal as refusal:
            form.refuse(refusal)
        else:
            messages.success(request, _("The user is saved."))
            return redirect(person)
    return _page(request, person, form=form)


@require_POST
@administers
def disable(request: HttpRequest, pk: int) -> HttpResponse:
    person, form = get_object_or_404(User, pk=pk), ReasonForm(request.POST, prefix="disable")
    if form.is_valid():
        try:
            services.disable_user(actor(request), person, **form.cleaned_data)
        except Refusal as refusal:
            form.refuse(refusal)
        else:
            messages.success(request, _("The user is disabled, and stays in the history."))
            return redirect(person)
    return _page(request, person, disable_form=form)


@require_POST
@administers
def enable(request: HttpRequest, pk: int) -> HttpResponse:
    password = services.random_password()
    person = services.enable_user(actor(request), get_object_or_404(User, pk=pk), password)
    return _page(request, person, password=password)


@require_POST
@administers
def reset_password(request: HttpRequest, pk: int) -> HttpResponse:
    password = services.random_password()
    person = services.reset_password(actor(request), get_object_or_404(User, pk=pk), password)
    return _page(request, person, password=password)


@require_POST
@administers
def unlock(request: HttpRequest, pk: int) -> HttpResponse:
    person = services.unlock_user(actor(request), get_object_or_404(User, pk=pk))
    messages.success(request, _("The user can sign in again."))
    return redirect(person)


def _page(request: HttpRequest, person: User, **more: Any) -> HttpResponse:
    context = {
        "person": person,
        "is_locked": person.username in throttling.locked_names(),
        "tokens": tokens.live(person),
        "form": UserForm(initial={"role": person.role, "full_name": person.full_name}),
        "disable_form": ReasonForm(prefix="disable"),
    }
    return render(request, "accounts/user.html", context | more)
