"""Every write to a user. The command line acts with no user."""

import secrets

from django.core.exceptions import ValidationError
from django.db import transaction

from creditrules.accounts import hooks
from creditrules.accounts.access import require
from creditrules.accounts.models import Role, User
from creditrules.errors import Refusal
from scoring.language import Message, gettext_noop


def random_password() -> str:
    letters = "abcdefghjkmnpqrstuvwxyz23456789"
    return "-".join("".join(secrets.choice(letters) for _ in range(4)) for _ in range(4))


@transaction.atomic
def add_user(actor: User | None, name: str, role: str, password: str, full_name: str = "") -> User:
    if actor:
        require(actor, Role.ADMINISTRATOR)
    user = User(username=name, role=role, full_name=full_name)
    user.set_password(password)
    try:
        user.full_clean()
    except ValidationError as error:
        raise Refusal(" ".join(error.messages)) from None
    user.save()
    summary = Message(gettext_noop("Added the user “{name}”."), name=user.username)
    hooks.record(actor, "user.added", user, summary, None, {"role": str(role)})
    return user
