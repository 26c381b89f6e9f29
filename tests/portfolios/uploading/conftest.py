import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from creditrules.rulebases.models import RuleBase
from creditrules.rulebases.services import load_builtins
from scoring import builtin
from tests.portfolios.uploading.samples import SLUG
from tests.support.replay import replayed


class Uploader:
    """Goes through the pages as a browser would."""

    def __init__(self, client):
        self.client = client
        self.address = ""

    def send(self, *contents, name="firms.csv", **fields):
        files = [
            SimpleUploadedFile(name, c.encode() if isinstance(c, str) else c) for c in contents
        ]
        data = {"files": files, "name": "Loans", **fields}
        response = self.client.post(reverse("uploading:new"), data, follow=True)
        self.address = response.request["PATH_INFO"]
        return response

    def post(self, **fields):
        return self.client.post(self.address, fields, follow=True)

    def store(self, *slugs, step="store", **fields):
        chosen = [RuleBase.objects.get(slug=slug).pk for slug in slugs]
        return self.post(step=step, rule_bases=chosen, **{"reason": "", **fields})


@pytest.fixture
def _small_chunks():
    """Whole files are read here, so chunks keep their usual size."""


@pytest.fixture
@replayed
def builtins(db, monkeypatch):
    """Two are enough here, and load sooner than all."""
    shipped = {slug: builtin.definition(slug) for slug in ("altman-z", SLUG)}
    with monkeypatch.context() as patch:
        patch.setattr(builtin, "definitions", lambda: shipped)
        return load_builtins()


@pytest.fixture
def uploader_of(client_of, builtins):
    return lambda user: Uploader(client_of(user))


@pytest.fixture
def uploader(uploader_of, analyst):
    return uploader_of(analyst)
