"""Adding data to a portfolio. Each upload makes a revision, and queues its runs."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from rest_framework import serializers

from creditrules.accounts.models import Role
from creditrules.api.fields import (
    Input,
    Output,
    ReasonSerializer,
    RemarkSerializer,
    Values,
    firm_code,
    period_field,
    positive,
    slugs,
    text,
    texts,
    username,
)
from creditrules.api.operations import IDEMPOTENCY_KEY, Call, download, find, operation
from creditrules.api.views.portfolios import RevisionSerializer, find_portfolio, find_published
from creditrules.api.views.runs import EditionSerializer
from creditrules.portfolios import services
from creditrules.portfolios.models import Revision, Upload
from creditrules.portfolios.queries.file_reading import accounts_of
from creditrules.portfolios.queries.units import Money
from creditrules.portfolios.queries.uploads import upload_problems
from creditrules.portfolios.services.receiving import preview_files, upload_files
from scoring.formats import limits
from scoring.formats.options import CHOICES, NAMES
from scoring.formats.problem_rows import problems_csv

_ACCOUNTS = "For each file, a sentence on its firms, periods, months covered, unit and currency."


class UploadSerializer(EditionSerializer):
    id = serializers.IntegerField()
    portfolio = serializers.IntegerField(source="portfolio_id")
    kind = serializers.ChoiceField(Upload.Kind.values)
    name = serializers.CharField(help_text="The file's. Empty if it was sent as JSON or typed.")
    rows = serializers.IntegerField()
    columns = texts()
    warnings = texts(source="sentences")
    accounts = serializers.SerializerMethodField(help_text=_ACCOUNTS)
    problem_rows = serializers.IntegerField(source="reading.problem_rows", allow_null=True)
    unit = serializers.SerializerMethodField(
        help_text="Of its amounts as they are stored, such as 1000. Null if it stated none."
    )
    currencies = serializers.SerializerMethodField(help_text="Those that it stated.")
    is_withdrawn = serializers.SerializerMethodField()
    file_sha256 = serializers.CharField(source="file.sha256", allow_null=True)
    original = serializers.IntegerField(
        source="original_id", allow_null=True, help_text="The upload whose file it read again."
    )
    reason = serializers.CharField()
    created_by = username()
    created_at = serializers.DateTimeField()

    def get_unit(self, upload: Upload) -> float | None:
        return Money.of(upload.reading).unit

    def get_currencies(self, upload: Upload) -> list[str]:
        return sorted(Money.of(upload.reading).currencies)

    def get_accounts(self, upload: Upload) -> list[str]:
        return [account.english() for account in accounts_of(upload)]

    def get_is_withdrawn(self, upload: Upload) -> bool:
        revision = upload.portfolio.revision
        return revision is None or upload.pk not in revision.upload_ids


class UploadWithRunsSerializer(UploadSerializer):
    runs = serializers.SerializerMethodField(help_text="Those of the revision that it made.")

    def get_runs(self, upload: Upload) -> list[int]:
        revisions = upload.portfolio.revisions.order_by("number").only("upload_ids", "portfolio")
        made = next(each for each in revisions.iterator() if upload.pk in each.upload_ids)
        return list(made.runs.order_by("pk").values_list("pk", flat=True))


class ReadColumnSerializer(Output):
    header = serializers.CharField()
    key = serializers.CharField(help_text="What it is read as. Empty if it is left out.")
    known = serializers.BooleanField()
    numbers = serializers.IntegerField()
    texts = serializers.IntegerField()
    blanks = serializers.IntegerField()
    samples = serializers.ListField(help_text="Pairs: a cell, and how it was read.")


class FeedSerializer(Output):
    rulebase = serializers.CharField(source="slug")
    version = serializers.IntegerField()
    can_score = serializers.BooleanField()
    absent = texts("Variables that the columns cannot feed.")
    lacking = texts("Those of them without which no firm is scored.")
    tried = serializers.IntegerField()
    scored = serializers.IntegerField()


class PreviewSerializer(Output):
    rows = serializers.IntegerField()
    firms = serializers.IntegerField()
    periods = texts()
    facts = serializers.DictField(child=serializers.CharField(), help_text="How it was read.")
    columns = ReadColumnSerializer(many=True)
    warnings = texts()
    accounts = texts(_ACCOUNTS)
    problem_rows = serializers.IntegerField()
    rulebases = FeedSerializer(many=True, source="rule_bases")


class UploadQuery(Input):
    portfolio = positive(required=False)
    kind = serializers.ChoiceField(Upload.Kind.values, required=False)


class FilesSerializer(Input):
    """The options settle what a file leaves open. A `question` error names the one to send."""

    file = serializers.ListField(
        child=serializers.FileField(), min_length=1, help_text="Several are read as one table."
    )
    kind = serializers.ChoiceField(Upload.Kind.values, default=Upload.Kind.DATA.value)
    encoding = text()
    sheet = serializers.ListField(
        child=text(), required=False, help_text="One or several, or `*` for all."
    )
    firm = text("The files are statements of this one firm.")
    period = text("Of figures that state none, such as `2024` or `2024-06-30`.")
    header_row = positive(required=False)
    columns = texts("Each is `header=name`; `header=` leaves the column out.", required=False)

    def get_fields(self) -> dict[str, Any]:
        choices = {n: serializers.ChoiceField(list(CHOICES[n]), required=False) for n in CHOICES}
        return super().get_fields() | choices

    def validate_columns(self, pairs: list[str]) -> dict[str, str]:
        if not all("=" in pair for pair in pairs):
            raise serializers.ValidationError("Each must be `header=name`.")
        return {pair.rpartition("=")[0]: pair.rpartition("=")[2] for pair in pairs}


class FilePreviewSerializer(FilesSerializer):
    portfolio = positive("The one that it would join.", required=False)


class NewUploadSerializer(FilesSerializer, RemarkSerializer):
    rulebases = slugs("To score the portfolio by, besides those that it has.", required=False)


class InputsSerializer(RemarkSerializer):
    firm_id = firm_code()
    period = period_field(default="")
    values = Values()


def _uploads() -> QuerySet[Upload]:
    return Upload.objects.select_related("portfolio__revision", "file", "created_by")


def _files(body: dict[str, Any]) -> tuple[list[tuple[str, bytes]], dict[str, Any]]:
    limits.check_size(sum(file.size for file in body["file"]), limits.FILE_BYTES)
    options = {name: body[name] for name in NAMES if name in body}
    return [(file.name, file.read()) for file in body["file"]], options


@operation(query=UploadQuery, lists=UploadSerializer)
def list_uploads(call: Call) -> QuerySet[Upload]:
    """List the uploads, newest first."""
    return _uploads().filter(**call.query)


@operation(gives=UploadWithRunsSerializer)
def read_upload(call: Call, upload: int) -> Upload:
    """Read an upload."""
    return find(_uploads(), pk=upload)


@operation(
    Role.ANALYST,
    Role.METHODOLOGIST,
    body=FilePreviewSerializer,
    multipart=True,
    gives=PreviewSerializer,
)
def preview_upload(call: Call) -> dict[str, Any]:
    """See how files would be read, and what they could feed. Nothing is stored."""
    portfolio = find_portfolio(call.body["portfolio"]) if "portfolio" in call.body else None
    return preview_files(*_files(call.body), portfolio, call.body["kind"]).as_json()


@operation(
    Role.ANALYST,
    Role.METHODOLOGIST,
    body=NewUploadSerializer,
    multipart=True,
    idempotent=True,
    gives=UploadWithRunsSerializer,
    status=201,
)
def add_upload(call: Call, portfolio: int) -> Upload:
    """Upload files of firms, or of expert inputs.

    All of it is stored, or nothing. A methodologist may upload only to a portfolio that no rule
    base scores, such as one for the lab.
    """
    upload = upload_files(
        call.actor,
        find_portfolio(portfolio),
        *_files(call.body),
        kind=call.body["kind"],
        rule_bases=find_published(call.body.get("rulebases", [])),
        reason=call.body.get("reason", ""),
        idempotency_key=call.request.headers.get(IDEMPOTENCY_KEY, ""),
    )
    return find(_uploads(), pk=upload.pk)


@operation(Role.ANALYST, body=InputsSerializer, gives=UploadWithRunsSerializer, status=201)
def add_firm(call: Call, portfolio: int) -> Upload:
    """Add one firm's period. It replaces an earlier row of that firm and period."""
    reason, values = call.body.pop("reason", ""), call.body.pop("values")
    return services.add_firm(call.actor, find_portfolio(portfolio), values | call.body, (), reason)


@operation(Role.ANALYST, body=InputsSerializer, gives=UploadWithRunsSerializer, status=201)
def set_inputs(call: Call, portfolio: int) -> Upload:
    """Set a firm's expert inputs, for one period or for all. Null takes an earlier input back."""
    return services.set_inputs(call.actor, find_portfolio(portfolio), **call.body)


@operation(Role.ANALYST, body=ReasonSerializer, gives=RevisionSerializer)
def withdraw_upload(call: Call, upload: int) -> Revision:
    """Leave an upload out from now on. It stays in the revisions and runs that used it."""
    return services.withdraw_upload(call.actor, find(_uploads(), pk=upload), **call.body)


@operation(files=("application/octet-stream",))
def download_upload(call: Call, upload: int) -> HttpResponseBase:
    """Download the original file."""
    found = find(_uploads(), pk=upload)
    if found.file is None:
        raise Http404("This upload came from no file.")
    return download(found.file.parts(), found.name or "upload", "application/octet-stream")


@operation(files=("text/csv",))
def download_problems(call: Call, upload: int) -> HttpResponseBase:
    """Download the rows that are damaged, doubtful or unscored, with their reasons."""
    rows = upload_problems(find(_uploads(), pk=upload))
    return download(
        [problems_csv(rows)], f"upload-{upload}-problems.csv", "text/csv; charset=utf-8"
    )
