"""Corrections to the reader and the engine, and bringing them to a portfolio's grades."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from creditrules.accounts.models import Role
from creditrules.api.fields import Input, Number, Output, positive, texts
from creditrules.api.operations import Call, find, operation
from creditrules.api.paging import PageRows
from creditrules.api.views.impacts import MoveSerializer
from creditrules.api.views.portfolios import RevisionSerializer, find_portfolio
from creditrules.api.views.runs import EditionSerializer, WorkSerializer
from creditrules.errors import Conflict
from creditrules.portfolios import services
from creditrules.portfolios.models import Rereading, Revision
from creditrules.portfolios.queries import corrections, rereadings
from creditrules.portfolios.queries.cautions import cautions
from scoring import editions


def _keys(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField(), help_text=help_text)


class CorrectionSerializer(Output):
    key = serializers.CharField()
    edition = serializers.IntegerField(help_text="The first that has it.")
    part = serializers.ChoiceField(["reader", "engine"])
    text = serializers.CharField()


class CorrectionReachSerializer(Output):
    correction = CorrectionSerializer()
    portfolios = _keys("Those whose data or current grades it can bear on.")


class TouchSerializer(Output):
    correction = CorrectionSerializer()
    uploads = _keys("Those in use that were read before it.")
    runs = _keys("The current ones that were scored before it.")


class FileOutcomeSerializer(Output):
    upload = serializers.IntegerField(source="upload.pk")
    name = serializers.CharField(source="upload.name")
    outcome = serializers.ChoiceField(
        [rereadings.READ, rereadings.QUESTION, rereadings.UNREADABLE],
        help_text="A file that was not read stays as the earlier edition read it.",
    )
    old_rows = serializers.IntegerField(source="upload.rows")
    rows = serializers.IntegerField(allow_null=True)
    messages = texts("Its warnings, its question, or why it cannot be read.")
    option = serializers.CharField(help_text="The one that answers its question.")
    choices = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))


class MoveCountsSerializer(Output):
    """In rows: each period of each firm."""

    rulebase = serializers.CharField(source="version.definition.slug")
    version = serializers.IntegerField(source="version.number")
    rows = serializers.IntegerField()
    rescored = serializers.IntegerField(help_text="The score changes.")
    moved = serializers.IntegerField(help_text="The grade, class or decision changes.")
    to_decline = serializers.IntegerField()
    to_lend = serializers.IntegerField()
    newly_unscored = serializers.IntegerField()
    newly_scored = serializers.IntegerField()
    new = serializers.IntegerField(help_text="Not among the current results.")
    gone = serializers.IntegerField(help_text="No longer found in the files.")


class RereadingSerializer(WorkSerializer, EditionSerializer):
    portfolio = serializers.IntegerField(source="portfolio_id")
    revision = serializers.IntegerField(source="revision.number")
    made_revision = serializers.IntegerField(
        source="made.number", allow_null=True, help_text="Null until it is accepted."
    )
    is_outdated = serializers.SerializerMethodField(help_text="It can no longer be accepted.")
    lost_inputs = serializers.IntegerField(
        source="tally.lost_inputs",
        allow_null=True,
        help_text="Rows of expert inputs that would no longer meet a firm and period.",
    )
    cautions = serializers.SerializerMethodField(
        help_text="The expert inputs and overrides that must be seen to if it is accepted."
    )
    files = serializers.SerializerMethodField()
    totals = serializers.SerializerMethodField()

    def get_is_outdated(self, rereading: Rereading) -> bool:
        return rereadings.is_outdated(rereading)

    def get_cautions(self, rereading: Rereading) -> list[str]:
        return [each.render() for each in cautions(rereading)]

    @extend_schema_field(FileOutcomeSerializer(many=True))
    def get_files(self, rereading: Rereading) -> Any:
        return FileOutcomeSerializer(rereadings.file_outcomes(rereading), many=True).data

    @extend_schema_field(MoveCountsSerializer(many=True))
    def get_totals(self, rereading: Rereading) -> Any:
        return MoveCountsSerializer(rereadings.totals(rereading), many=True).data


class RowMoveSerializer(MoveSerializer):
    rulebase = serializers.CharField(source="version.definition.slug")
    firm_id = serializers.CharField()
    firm_name = serializers.CharField()
    period = serializers.CharField()
    presence = serializers.ChoiceField([rereadings.KEPT, rereadings.NEW, rereadings.GONE])
    old_score = Number()
    score = Number()
    reason = serializers.CharField(help_text="Why it would have no grade.")
    flags = texts("The codes of those that it would have.")


class AnswerSerializer(Input):
    upload = positive()
    options = serializers.DictField(help_text="Laid over those that it was read with.")


class RereadingRequestSerializer(Input):
    answers = AnswerSerializer(many=True, required=False)


class AcceptanceSerializer(Input):
    reason = serializers.CharField(max_length=5000)


def _rereadings() -> QuerySet[Rereading]:
    return Rereading.objects.select_related("portfolio", "revision", "made", "created_by")


@operation(lists=CorrectionReachSerializer)
def list_corrections(call: Call) -> list[dict[str, Any]]:
    """List the corrections to the reader and the engine, with the portfolios that they touch."""
    reach: dict[str, list[int]] = {each.key: [] for each in editions.CORRECTIONS}
    for portfolio, touches in corrections.touched_portfolios():
        for touch in touches:
            reach[touch.correction.key].append(portfolio.pk)
    return [{"correction": each, "portfolios": reach[each.key]} for each in editions.CORRECTIONS]


@operation(lists=TouchSerializer)
def list_touches(call: Call, portfolio: int) -> list[dict[str, Any]]:
    """List the corrections that have not yet reached a portfolio, and can bear on it."""
    return [
        {
            "correction": touch.correction,
            "uploads": [upload.pk for upload in touch.uploads],
            "runs": [run.pk for run in touch.runs],
        }
        for touch in corrections.touches(find_portfolio(portfolio))
    ]


@operation(lists=RereadingSerializer)
def list_rereadings(call: Call, portfolio: int) -> QuerySet[Rereading]:
    """List a portfolio's rereadings, newest first."""
    return _rereadings().filter(portfolio=find_portfolio(portfolio))


@operation(
    Role.ANALYST,
    Role.METHODOLOGIST,
    body=RereadingRequestSerializer,
    gives=RereadingSerializer,
    status=202,
)
def request_rereading(call: Call, portfolio: int) -> Rereading:
    """Queue a rereading: the original files are read and scored again. No grade changes."""
    answers = {each["upload"]: each["options"] for each in call.body.get("answers", ())}
    return services.request_rereading(call.actor, find_portfolio(portfolio), answers)


@operation(gives=RereadingSerializer)
def read_rereading(call: Call, rereading: int) -> Rereading:
    """Read a rereading's progress, what became of each file, and the moves in all."""
    return find(_rereadings(), pk=rereading)


@operation(lists=RowMoveSerializer)
def list_moves(call: Call, rereading: int) -> PageRows:
    """List the rows that would move. Lost rows and flipped decisions come first."""
    found = find(Rereading.objects.all(), pk=rereading)
    if found.state != Rereading.State.DONE:
        raise Conflict(f"Rereading {rereading} is {found.state}. It has moves only once done.")
    page = rereadings.moves(found, call.page.number, call.page.size)
    return PageRows(page.rows, page.total)


@operation(Role.ANALYST, body=AcceptanceSerializer, gives=RevisionSerializer, status=201)
def accept_rereading(call: Call, rereading: int) -> Revision:
    """Accept a rereading. It makes a new revision, which is scored; old runs stay as they were."""
    found = find(Rereading.objects.all(), pk=rereading)
    return services.accept_rereading(call.actor, found, call.body["reason"])
