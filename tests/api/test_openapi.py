"""The document is valid, and schemathesis finds no fault with requests that keep or break it.

For a longer search: API_EXAMPLES=500 pytest tests/api/test_openapi.py
"""

import os
import random
import re

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.drainage import GENERATOR_STATS
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.errors import FailureGroup
from schemathesis.specs.openapi import checks

from creditrules.accounts.services import make_token
from creditrules.api.views.service import document
from tests.security.world import World, routes

EXAMPLES = int(os.environ.get("API_EXAMPLES", "2"))
KNOWN = {"revision": 1, "version": 1, "rulebase": "sales", "label": "bankrupt"}
KNOWN |= {"firm_id": "f0", "period": "2024"}
ABSENT = ("/quotas/", "/output-terms/")
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def test_the_document_is_valid_and_lists_every_route(as_auditor):
    served = as_auditor.get("schema/")
    schemathesis.openapi.from_dict(served).validate()
    assert not GENERATOR_STATS
    ours = [name for name, _ in routes() if name.startswith("api:")]
    assert len(served["paths"]) == len(ours) - len(["api:docs", "api:nowhere"])


@pytest.fixture
def application():
    """As Django's own test client does, keep the test's connection open between requests."""
    both = signals.request_started, signals.request_finished
    for signal in both:
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in both:
        signal.connect(close_old_connections)


class Fuzzer:
    """Sends each request as a role that may, to things that exist, and undoes what it did."""

    def __init__(self, application, world, users):
        self.schema = schemathesis.openapi.from_dict(document())
        self.schema.app = application
        self.operations = [each.ok() for each in self.schema.get_all_operations()]
        self.keys = world.keys
        self.secrets = {user.role: make_token(None, user) for user in users}
        self.known = KNOWN | {name: world.keys[name] for name in ("portfolio", "draft")}
        self.faults = {}

    def send(self, case, leave=""):
        """Made-up keys would find only 404s, so real ones replace those not named in `leave`."""
        operation = case.operation
        whom = operation.definition.raw["description"].rpartition("For: ")[2]
        role = next((role for role in self.secrets if role in whom), "analyst")
        kind = operation.path.split("/")[-3]
        names = [each.name for each in operation.path_parameters]
        case.path_parameters = {n: self.keys[f"{kind}/key" if n == "key" else n] for n in names}
        for part in (case.query, case.body):
            if isinstance(part, dict):
                part.update({n: self.known[n] for n in part.keys() & self.known if n not in leave})
        with transaction.atomic():
            response = case.call(headers={"Authorization": f"Token {self.secrets[role]}"})
            transaction.set_rollback(True)
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as found:
            self.faults[operation.label] = f"{operation.label}: {found}"
        return response


@pytest.fixture
def fuzzer(application, methodologist, reviewer, analyst, administrator, auditor):
    world = World(None, methodologist, reviewer, analyst)
    return Fuzzer(application, world, (reviewer, analyst, administrator))


def test_valid_requests_get_the_answers_that_the_document_promises(fuzzer):
    succeeded = set()

    def fuzz(operation):
        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=HealthCheck)
        @given(operation.as_strategy(GenerationMode.POSITIVE))
        def send(case):
            if fuzzer.send(case).status_code < 300:
                succeeded.add(operation.label)

        send()

    for operation in fuzzer.operations:
        fuzz(operation)
    assert not fuzzer.faults, "\n".join(fuzzer.faults.values())
    assert len(succeeded) > 80


def is_converted(case):
    """A number in place of text or of true, which docs/api.md says is taken."""
    broken, value = case.meta.phase.data, case.body
    if broken.parameter_location != "body" or broken.scenario != "incorrect_type":
        return False
    for name in re.findall(r"/properties/(\w+)", broken.location):
        value = value[0] if isinstance(value, list) else value
        value = value.get(name) if isinstance(value, dict) else None
    value = value[0] if isinstance(value, list) and "/items/type" in broken.location else value
    return type(value) in (int, float)


def test_invalid_requests_are_refused_in_the_documented_form(fuzzer):
    """Each case breaks one rule of the document, in the query or the body."""
    schema, chance, not_refused, sent = fuzzer.schema, random.Random(0), [], 0
    how = {"generation_modes": [GenerationMode.NEGATIVE]}
    how["generation_config"] = schema.config.generation
    for operation in (each for each in fuzzer.operations if each.query or each.body):
        made = schema.iter_coverage_cases(operation, **how)
        cases = [c for c in made if c.meta.phase.data.parameter_location in ("query", "body")]
        assert cases, operation.label
        # The world has no quota or output term, and a patch is checked against its record.
        absent = operation.label.startswith("PATCH") and any(k in operation.path for k in ABSENT)
        for case in chance.sample(cases, min(len(cases), 3 * EXAMPLES)):
            broken = case.meta.phase.data
            what = f"{broken.parameter}: {broken.description}"
            status = fuzzer.send(case, leave=what).status_code
            sent += 1
            if status not in ((400, 404) if absent else (400,)) and not is_converted(case):
                not_refused.append(f"{operation.label} gave {status} for {what}")
    assert not fuzzer.faults, "\n".join(fuzzer.faults.values())
    assert not not_refused, "\n".join(not_refused)
    assert sent > 500
