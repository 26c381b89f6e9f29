import pytest

from creditrules.jobs import services as jobs
from creditrules.portfolios import services
from creditrules.portfolios.models import Run
from creditrules.rulebases.queries import live_version
from creditrules.rulebases.services import load_builtins
from scoring import builtin
from scoring.table import table_from_records
from tests.api.client import Api
from tests.api.firms import BOOK, FIGURES
from tests.support.replay import replayed


def _api_of(name):
    @pytest.fixture(name=f"as_{name}")
    def fixture(request):
        return Api(request.getfixturevalue(name))

    return fixture


as_methodologist = _api_of("methodologist")
as_reviewer = _api_of("reviewer")
as_analyst = _api_of("analyst")
as_auditor = _api_of("auditor")
as_administrator = _api_of("administrator")


@pytest.fixture
@replayed
def altman(db, monkeypatch):
    """The one built-in rule base that most of these tests need."""
    only = {"altman-z": builtin.definition("altman-z")}
    with monkeypatch.context() as patch:
        patch.setattr(builtin, "definitions", lambda: only)
        load_builtins()
    return live_version("altman-z").rule_base


@pytest.fixture
@replayed
def queued(altman, analyst):
    table = table_from_records([FIGURES | row | {"exposure": 10} for row in BOOK])
    return services.add_upload(analyst, "Book", table, rule_bases=[altman]).portfolio.runs.get()


@pytest.fixture
@replayed
def run(queued):
    jobs.drain()
    return Run.objects.get(pk=queued.pk)


@pytest.fixture
def stricter(altman, as_methodologist):
    """The path of a draft, at revision 2, in which “very low” begins at 3.5 and not at 3."""
    draft = as_methodologist.post("rulebases/altman-z/drafts/", status=201)
    path = f"drafts/{draft['id']}/"
    as_methodologist.send("PATCH", path + "grades/1/", {"bound": 3.5}, revision=1)
    return path


@pytest.fixture
def publish(as_methodologist, as_reviewer):
    def submit_and_approve(path):
        seen = {"revision": as_methodologist.get(path)["revision"]}
        as_methodologist.post(path + "submit/", seen | {"reason": "Annual review"})
        return as_reviewer.post(path + "approve/", seen, 201)

    return submit_and_approve
