"""Stored grades: listed, exported, explained, and worked out again."""

from typing import Any

from django.http import Http404, HttpResponseBase
from django.utils import timezone
from rest_framework import serializers

from creditrules.api.fields import Input, Moment, Number, Output, firm_code, text, texts
from creditrules.api.operations import Call, operation
from creditrules.api.paging import PageRows
from creditrules.api.views.corrections import CorrectionSerializer
from creditrules.api.views.portfolios import find_portfolio
from creditrules.api.views.runs import find_run
from creditrules.api.views.scores import ExplanationField, GradedSerializer
from creditrules.audit.presenters.export import MEDIA_TYPES
from creditrules.errors import Conflict, Refusal
from creditrules.portfolios import queries, services
from creditrules.portfolios.models import Run
from creditrules.portfolios.presenters import exports
from creditrules.portfolios.queries import Result, ResultFilter
from scoring import flags
from scoring.definition import NATIONAL_CLASSES
from scoring.explanation import explain


class ResultSerializer(GradedSerializer):
    """The grade, class and decision are those in force: an approved override's, or the model's."""

    flags = texts("Their codes. Null if the run did not record flags.", allow_null=True)
    firm_name = serializers.CharField()
    latest = serializers.BooleanField(help_text="It is the firm's latest period.")
    exposure = Number()
    model_grade = serializers.CharField()
    override = serializers.IntegerField(source="override.pk", allow_null=True)
    run = serializers.IntegerField(source="run.pk")
    rulebase = serializers.CharField(source="run.rule_base.slug")
    version = serializers.IntegerField(source="run.version.number")
    revision = serializers.IntegerField(source="run.revision.number")


class GradeCountSerializer(Output):
    grade = serializers.CharField(source="grade.key", allow_null=True, help_text="Null: no grade.")
    count = serializers.IntegerField()
    exposure = Number()


class FlagCountSerializer(Output):
    flag = serializers.CharField(source="flag.code")
    name = serializers.CharField(source="flag.name")
    meaning = serializers.CharField(source="flag.meaning")
    count = serializers.IntegerField()
    exposure = Number()


class DistributionSerializer(Output):
    grades = GradeCountSerializer(many=True, help_text="Best first.")
    flags = FlagCountSerializer(
        many=True, allow_null=True, help_text="Every flag. Null if the run did not record flags."
    )


class ExplainedResultSerializer(Output):
    result = ResultSerializer()
    explanation = ExplanationField(help_text="Of the model's grade.")


class RecomputationSerializer(Output):
    matches = serializers.BooleanField()
    intact = serializers.BooleanField(help_text="The rules, data and results match their hashes.")
    verdict = serializers.ChoiceField(["matches", "corrected", "mismatch"])
    corrections = CorrectionSerializer(many=True, help_text="They account for every difference.")
    stored = ResultSerializer(many=True)
    recomputed = ResultSerializer(many=True)


class DistributionQuery(Input):
    search = text("In the firm's code or name.", max_length=500)
    national_class = serializers.ChoiceField(NATIONAL_CLASSES, required=False)
    decision = serializers.ChoiceField(["lend", "decline"], required=False)
    status = serializers.ChoiceField(["scored", "unscored"], required=False)
    period = text()
    latest = serializers.BooleanField(default=False, help_text="Only each firm's latest period.")
    overridden = serializers.BooleanField(default=False, help_text="Only overridden grades.")
    flag = serializers.ChoiceField(
        [*flags.BY_CODE, queries.ANY_FLAG, queries.NO_FLAG],
        required=False,
        help_text="Only results with this flag, with any, or with none.",
    )


class ResultQuery(DistributionQuery):
    grade = text()
    sort = serializers.ChoiceField(
        [sign + name for name in queries.SORTS for sign in ("", "-")], default="firm_id"
    )


class ResultExportQuery(ResultQuery):
    format = serializers.ChoiceField(["csv", "xlsx"], default="csv")


class FirmCodeSerializer(Input):
    firm_id = firm_code()


class ExplanationQuery(FirmCodeSerializer):
    period = text("Otherwise, the firm's latest.")


class GradesQuery(FirmCodeSerializer):
    at = Moment(required=False, help_text="Otherwise, now.")


def _finished_run(pk: int) -> Run:
    run = find_run(pk)
    if run.state != Run.State.DONE:
        raise Conflict(f"Run {pk} is {run.state}. It has results only once it is done.")
    return run


def _filter(run: Run, query: dict[str, Any]) -> ResultFilter:
    """A misspelt grade would otherwise look like a grade that no firm has."""
    offered = {"grade": run.version.definition.scale.keys, "period": run.revision.periods}
    for name, known in offered.items():
        if query.get(name) and query[name] not in known:
            raise Refusal(f"The run has no {name} “{query[name]}”. It has: {', '.join(known)}.")
    return ResultFilter(**query)


@operation(query=ResultQuery, lists=ResultSerializer)
def list_results(call: Call, run: int) -> PageRows:
    """List a run's results."""
    found, sort = _finished_run(run), call.query.pop("sort")
    page = queries.results_page(
        found, _filter(found, call.query), sort, call.page.number, call.page.size
    )
    return PageRows(page.rows, page.total)


@operation(query=DistributionQuery, gives=DistributionSerializer)
def count_results(call: Call, run: int) -> dict[str, Any]:
    """Count a run's results by grade and by flag."""
    found = _finished_run(run)
    page = queries.results_page(found, _filter(found, call.query), size=1)
    return {"grades": page.counts, "flags": page.flag_counts}


@operation(query=ResultExportQuery, files=("text/csv", MEDIA_TYPES["xlsx"]))
def export_results(call: Call, run: int) -> HttpResponseBase:
    """Download a run's results."""
    found, sort = _finished_run(run), call.query.pop("sort")
    write = exports.csv_response if call.query.pop("format") == "csv" else exports.xlsx_response
    return write(found, _filter(found, call.query), sort)


@operation(query=ExplanationQuery, gives=ExplainedResultSerializer)
def explain_result(call: Call, run: int) -> dict[str, Any]:
    """Explain a stored grade."""
    found, firm_id = _finished_run(run), call.query["firm_id"]
    results = queries.run_results(found, firm_id)
    period = call.query.get("period") or (results[-1].period if results else "")
    chosen = [result for result in results if result.period == period]
    if not chosen:
        raise Http404("The run has no such firm, or no such period of it.")
    if len(chosen) > 1:
        raise Conflict("The firm has several rows for this period. Its page explains each.")
    table = queries.firm_table(found.revision, firm_id)
    row = queries.period_rows(table, period)[0]
    return {"result": chosen[0], "explanation": explain(found.version.system, table, row)}


@operation(body=FirmCodeSerializer, gives=RecomputationSerializer)
def recompute_grade(call: Call, run: int) -> services.Confirmation:
    """Work a firm's stored grades out again, from the stored rules and data.

    It changes no grade. The audit log records that it was done.
    """
    return services.confirm_grade(call.actor, _finished_run(run), **call.body)


@operation(query=GradesQuery, lists=ResultSerializer)
def list_firm_grades(call: Call, portfolio: int) -> list[Result]:
    """List the grades that a firm has now, or had at a past moment.

    There is one for each period and rule base, with the run, version and data that gave it.
    """
    moment = call.query.get("at") or timezone.now()
    return queries.grades_at(find_portfolio(portfolio), call.query["firm_id"], moment)


@operation(query=FirmCodeSerializer, lists=ResultSerializer)
def list_grade_history(call: Call, portfolio: int) -> list[Result]:
    """List a firm's grades under every run, newest version first."""
    return queries.firm_results(find_portfolio(portfolio), call.query["firm_id"], every_run=True)
