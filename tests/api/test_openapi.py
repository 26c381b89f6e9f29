"""The document is valid, and requests made from it meet no server error.

For a longer search: API_EXAMPLES=100 pytest tests/api/test_openapi.py
"""

import os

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

from creditrules.accounts import tokens
from creditrules.api.resources.service import document
from tests.security.world import World, routes

EXAMPLES = int(os.environ.get("API_EXAMPLES", "2"))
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


def test_schemathesis_finds_no_fault(application, methodologist, reviewer, analyst, administrator):
    world = World(None, methodologist, reviewer, analyst)
    secrets = {user.role: tokens.make(None, user) for user in (reviewer, analyst, administrator)}
    schema = schemathesis.openapi.from_dict(document())
    schema.app = application
    modes = list(GenerationMode) if EXAMPLES > 2 else [GenerationMode.POSITIVE]
    known = {"revision": 1, "version": 1, "rulebase": "sales", "firm_id": "f0", "period": "2024"}
    known |= {"label": "bankrupt"} | {name: world.keys[name] for name in ("portfolio", "draft")}
    succeeded, faults = set(), {}

    def fuzz(operation, mode):
        whom = operation.definition.raw["description"].rpartition("For: ")[2]
        role = next((role for role in secrets if role in whom), "analyst")
        names = [each.name for each in operation.path_parameters]
        kind = operation.path.split("/")[-3]
        real = {name: world.keys[f"{kind}/key" if name == "key" else name] for name in names}

        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=HealthCheck)
        @given(operation.as_strategy(mode))
        def send(case):
            # Made-up keys would find nothing but 404s and stale revisions.
            case.path_parameters = real
            for part in (case.query, case.body):
                if isinstance(part, dict) and mode == GenerationMode.POSITIVE:
                    part.update({name: known[name] for name in part.keys() & known})
            with transaction.atomic():
                response = case.call(headers={"Authorization": f"Token {secrets[role]}"})
                transaction.set_rollback(True)
            try:
                case.validate_response(response, checks=CHECKS)
            except FailureGroup as found:
                faults[operation.label] = f"{operation.label}: {found}"
            if response.status_code < 300:
                succeeded.add(operation.label)

        send()

    for operation in (each.ok() for each in schema.get_all_operations()):
        for mode in modes if operation.query or operation.body else modes[:1]:
            fuzz(operation, mode)
    assert not faults, "\n".join(faults.values())
    assert len(succeeded) > 80
