"""A program that approves a draft the moment that its input closes."""

import sys


def main(folder, number):
    from creditrules.accounts.models import User
    from creditrules.errors import Conflict
    from creditrules.portfolios import services  # noqa: F401
    from creditrules.rulebases.models import Draft
    from creditrules.rulebases.services import approve

    reviewer, draft = User.objects.get(username="reviewer"), Draft.objects.get(pk=number)
    (folder / f"ready-{draft.pk}").touch()
    sys.stdin.read()
    try:
        approve(reviewer, draft, draft.revision)
    except Conflict:
        sys.exit(3)
