"""Run in a copy of the source whose sentences are reworded: what it makes of earlier records."""

import json
import os
import sys

import django
import polars as pl
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import translation


def main(given):
    # The libraries stay loaded, but all of our own code must come from the copy.
    for name in list(sys.modules):
        if name.partition(".")[0] in ("creditrules", "scoring"):
            del sys.modules[name]
    sys.path.insert(0, os.getcwd())
    django.setup()
    json.dump(_findings(given), sys.stdout)


def _findings(given):
    from creditrules.accounts.models import User
    from creditrules.audit.models import Event
    from scoring.formats.problem_rows import problem_rows
    from scoring.language import Message

    call_command("migrate", verbosity=0)
    client = Client(headers={"host": "localhost", "accept-language": "uk"})
    client.force_login(
        User.objects.get(username="auditor"), "django.contrib.auth.backends.ModelBackend"
    )
    addresses = {
        "log": reverse("audit:list"),
        "first events": reverse("audit:list") + "?page=2",
        "portfolios": reverse("portfolios:list"),
        "unscored": reverse("portfolios:detail", args=[2]) + "?status=unscored",
        "report": reverse("lab:experiment", args=[2]),
    }
    found = {
        "pages": {name: client.get(address).text for name, address in addresses.items()},
        "intact": all(event.is_intact for event in Event.objects.all()),
    }
    with translation.override("uk"):
        messages = [Message.from_json(each) for each in given["messages"]]
        found["messages"] = [(message.english(), message.render()) for message in messages]
        found["problem_rows"] = [
            problem_rows(pl.read_parquet(path), []).select("firm_id", "net_sales").rows()
            for path in given["uploads"]
        ]
    return found
