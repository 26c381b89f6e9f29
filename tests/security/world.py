"""One of everything, so that each route has a real address."""

import csv
import io
import re
from datetime import date

from django.urls import URLResolver, get_resolver

from creditrules.accounts import services as accounts
from creditrules.accounts.models import Token
from creditrules.jobs import services as jobs
from creditrules.lab import services as lab
from creditrules.portfolios import services as portfolios
from creditrules.portfolios.models import Portfolio
from creditrules.portfolios.services import receiving as uploading
from creditrules.rulebases import services as rulebases
from tests.api.firms import figures, labelled
from tests.conftest import PASSWORD
from tests.support.replay import replayed
from tests.support.scoring import define, levels

_KINDS = {
    "drafts": "draft",
    "editor": "draft",
    "portfolios": "portfolio",
    "uploads": "upload",
    "runs": "run",
    "overrides": "override",
    "impacts": "impact",
    "rereadings": "rereading",
    "studies": "study",
    "experiments": "experiment",
    "users": "user",
    "tokens": "token",
    "audit": "event",
}
"""What a `pk` is the key of, by the part of the path before it."""


def routes(patterns=None, prefix="/", namespace=""):
    """Each route's name and pattern."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(each.pattern)
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from routes(each.url_patterns, pattern, inner)
        else:
            yield f"{namespace}{each.name}", pattern


def _rules(bound):
    """Every kind of record but quotas and output terms, which other methods have."""
    return define(
        "strongest_rule",
        [levels("net_sales", (bound, 400), group="size")],
        slug="sales",
        groups=[{"key": "size"}],
        rules=[{"when": {"net_sales": t}, "then": g} for t, g in zip("HML", "AAB", strict=True)],
        scale={"grades": [{"key": "A", "decision": "lend"}, {"key": "B", "decision": "decline"}]},
        stop_factors=[{"condition": "ebit < 0", "cap": "B", "reason": "A loss"}],
        test_firms=[{"name": "small", "values": {"net_sales": 1}, "grade": "B"}],
    )


def _file():
    firms = [{"firm_id": f"f{n}", "period": 2024} | firm for n, firm in enumerate(labelled(80))]
    writer = csv.DictWriter(text := io.StringIO(), firms[0])
    writer.writeheader()
    writer.writerows(firms)
    return [("book.csv", text.getvalue().encode())]


@replayed
def _stock(methodologist, reviewer, analyst):
    """The keys of what is the same for every visitor."""
    for bound in (100, 120, 150):
        draft = rulebases.propose(methodologist, _rules(bound))
        rulebases.submit(methodologist, draft, draft.revision, "Annual review")
        if bound != 150:
            version = rulebases.approve(reviewer, draft, draft.revision)
    upload = uploading.upload_files(analyst, "Book", _file(), rule_bases=[version.rule_base])
    book = upload.portfolio
    (impact,) = portfolios.request_impact(methodologist, draft)
    study = lab.create_study(methodologist, book, "bankrupt", {"by": "none"})
    experiment = lab.start_validation(methodologist, study, version)
    # No correction touches a new portfolio, so the service would refuse this.
    rereading = book.rereadings.create(revision=book.revision, created_by=analyst)
    jobs.drain()
    override = portfolios.propose_override(
        analyst, book.assignments.get(), "f0", "2024", "A", "A guarantee", date(2999, 1, 1)
    )
    return {
        "slug": "sales",
        "number": 1,
        "draft": draft.pk,
        "portfolio": book.pk,
        "upload": upload.pk,
        "run": book.runs.get().pk,
        "override": override.pk,
        "impact": impact.pk,
        "rereading": rereading.pk,
        "study": study.pk,
        "experiment": experiment.pk,
    }


class World:
    def __init__(self, visitor, methodologist, reviewer, analyst):
        keys = _stock(methodologist=methodologist, reviewer=reviewer, analyst=analyst)
        book = Portfolio.objects.get(pk=keys["portfolio"])
        owner = visitor if visitor in (methodologist, analyst) else analyst
        self.token = accounts.make_token(None, visitor or analyst)
        self.keys = keys | {
            "user": accounts.add_user(None, "colleague", "analyst", PASSWORD).pk,
            "name": "colleague",
            "token": Token.objects.get(sha256=Token.hash_of(self.token)).pk,
            "event": 1,
            "kind": "csv",
            "extension": "json",
            "preview/key": uploading.stage_files(owner, _file(), book, "data").key,
            "variables/key": "net_sales",
            "groups/key": "size",
            "output-terms/key": "none",
        }

    def address(self, name, pattern):
        def fill(match):
            before, argument = match.groups()
            argument = {"pk": _KINDS.get(before), "key": f"{before}/key"}.get(argument, argument)
            return f"{before}/" * bool(before) + str(self.keys[argument])

        if name == "api:nowhere":
            return "/api/v1/no/such/route/"
        return re.sub(r"(?:([\w-]+)/)?<\w+:(\w+)>", fill, pattern)

    def query(self, name):
        if name.startswith("portfolios:"):
            return {"firm": "f0", "rulebase": "sales"}
        if name in ("api:explanation", "api:firm-grades", "api:grade-history"):
            return {"firm_id": "f0"}
        return {"rulebase": "sales"} if name == "api:knobs" else {}

    def body(self, name):
        """A request that works, for the routes that every role may post to."""
        firm = {"values": figures(1)}
        return {
            "accounts:make_token": {"name": "Another"},
            "portfolios:try": {"rulebase": "sales", "net_sales": "1"},
            "portfolios:recompute": {"firm": "f0", "portfolio": self.keys["portfolio"]},
            "api:score": firm,
            "api:draft-score": firm,
            "api:score-batch": {"firms": [firm]},
            "api:draft-score-batch": {"firms": [firm]},
            "api:recompute": {"firm_id": "f0"},
        }.get(name, {})
