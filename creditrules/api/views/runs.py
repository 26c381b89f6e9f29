"""Runs: a revision of a portfolio's data scored by a version."""

from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers

from creditrules.accounts.models import Role
from creditrules.api.fields import Input, Output, positive, text, username
from creditrules.api.operations import Call, find, operation
from creditrules.jobs.models import State
from creditrules.jobs.queries import workers_alive
from creditrules.portfolios import queries, services
from creditrules.portfolios.models import Run

_CURRENT = Q(current_from__isnull=False, current_until=None)


class WorkSerializer(Output):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(State.values)
    progress = serializers.FloatField(help_text="From 0 to 1.")
    failure = serializers.CharField(help_text="Why it failed.")
    created_by = username()
    created_at = serializers.DateTimeField()
    finished_at = serializers.DateTimeField(allow_null=True)


class EditionSerializer(Output):
    edition = serializers.IntegerField(help_text="Of the reader and the engine.")
    libraries = serializers.DictField(
        child=serializers.CharField(), help_text="Their versions. Edition 1 recorded none."
    )


class RunSerializer(WorkSerializer, EditionSerializer):
    portfolio = serializers.IntegerField(source="portfolio_id")
    revision = serializers.IntegerField(source="revision.number")
    rulebase = serializers.CharField(source="rule_base.slug")
    version = serializers.IntegerField(source="version.number")
    trigger = serializers.ChoiceField(Run.Trigger.values)
    rows = serializers.IntegerField(help_text="0 until it is done.")
    scored = serializers.IntegerField()
    sha256 = serializers.CharField(help_text="Of its results.")
    is_current = serializers.BooleanField()
    current_from = serializers.DateTimeField(allow_null=True)
    current_until = serializers.DateTimeField(allow_null=True)


class WorkersSerializer(Output):
    alive = serializers.BooleanField(help_text="If none is, queued work waits.")


class RunQuery(Input):
    portfolio = positive(required=False)
    rulebase = text(source="rule_base__slug")
    version = positive(required=False, source="version__number")
    revision = positive(required=False, source="revision__number")
    state = serializers.ChoiceField(State.values, required=False)
    is_current = serializers.BooleanField(required=False)


def find_run(pk: int) -> Run:
    return find(queries.runs_with_details(), pk=pk)


@operation(query=RunQuery, lists=RunSerializer)
def list_runs(call: Call) -> QuerySet[Run]:
    """List the runs, newest first."""
    current = {None: Q(), True: _CURRENT, False: ~_CURRENT}[call.query.pop("is_current", None)]
    return queries.runs_with_details().filter(current, **call.query)


@operation(gives=RunSerializer)
def read_run(call: Call, run: int) -> Run:
    """Read a run's state and progress."""
    return find_run(run)


@operation(Role.ANALYST, Role.METHODOLOGIST, gives=RunSerializer)
def cancel_run(call: Call, run: int) -> Run:
    """Cancel a run that has not ended."""
    services.cancel_run(call.actor, find_run(run))
    return find_run(run)


@operation(Role.ANALYST, Role.METHODOLOGIST, gives=RunSerializer)
def retry_run(call: Call, run: int) -> Run:
    """Try again a run that failed or was cancelled."""
    services.retry_run(call.actor, find_run(run))
    return find_run(run)


@operation(gives=WorkersSerializer)
def read_workers(call: Call) -> dict[str, Any]:
    """Ask whether any worker is alive."""
    return {"alive": workers_alive()}
