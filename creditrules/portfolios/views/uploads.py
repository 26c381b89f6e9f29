"""Uploading: choosing files, checking how they were read, storing them, and an upload's page."""

from pathlib import PurePosixPath
from typing import Any
from uuid import UUID

import polars as pl
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from creditrules.accounts.access import actor, requires
from creditrules.accounts.models import Role
from creditrules.errors import Refusal
from creditrules.portfolios.forms.uploads import (
    COLUMN,
    FilesForm,
    StoreForm,
    option_fields,
    posted_options,
)
from creditrules.portfolios.models import StagedFile, Upload
from creditrules.portfolios.presenters.uploads import ColumnNames, option_rows
from creditrules.portfolios.queries.corrections import READ_AGAIN
from creditrules.portfolios.queries.file_reading import ASKED_ANEW, FORMAT, accounts_of
from creditrules.portfolios.queries.portfolios import published_versions
from creditrules.portfolios.queries.preview import Preview
from creditrules.portfolios.queries.uploads import upload_problems
from creditrules.portfolios.services import receiving
from creditrules.rulebases.models import RuleBase
from scoring.formats.options import TYPED
from scoring.formats.problem_rows import problems_csv
from scoring.formats.tables import Options, Question

SHOWN_PROBLEMS = 10
# Django takes a thousand fields in one form.
SHOWN_COLUMNS = 600

uploaders = requires(Role.ANALYST, Role.METHODOLOGIST)


@require_http_methods(["GET", "HEAD", "POST"])
@uploaders
def new(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        form = FilesForm(request.POST, request.FILES)
        if form.is_valid():
            data = form.cleaned_data
            portfolio = data["portfolio"] or data["name"]
            staged = receiving.stage_files(actor(request), data["files"], portfolio, data["kind"])
            return redirect("uploading:preview", staged.key)
    else:
        form = FilesForm(initial=request.GET.dict())
    waiting = _own_staged_files(request).filter(file__upload=None)
    context = {
        "form": form,
        "waiting": waiting.select_related("file").order_by("-created_at")[:10],
        "versions": [
            version for version in published_versions() if not version.definition.component
        ],
    }
    return render(request, "uploading/new.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@uploaders
def preview(request: HttpRequest, key: UUID) -> HttpResponse:
    staged = _staged(request, key)
    if upload := Upload.objects.filter(file=staged.file).first():
        return redirect("uploading:detail", upload.pk)
    if request.method != "POST":
        return _preview_page(request, staged, receiving.read_staged(staged))
    try:
        changed = _save_choices(request, staged)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("uploading:preview", key)
    step = request.POST.get("step")
    if step == "store" and changed:
        messages.info(request, _("Your corrections are applied. Check the result, then store it."))
    elif step in ("store", "problems") and isinstance(
        found := receiving.read_staged(staged), Preview
    ):
        chosen = staged.options.get("rule_bases", [])
        if step == "problems":
            return _download(found.problems_under(set(chosen)), staged.file.name)
        return _store(request, staged, found, list(RuleBase.objects.filter(pk__in=chosen)))
    return redirect("uploading:preview", key)


@require_POST
@uploaders
def discard(request: HttpRequest, key: UUID) -> HttpResponse:
    receiving.discard_staged(actor(request), _staged(request, key))
    return redirect("uploading:new")


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload.objects.select_related("portfolio__revision", "file"), pk=pk)
    reading, revision = upload.reading, upload.portfolio.revision
    rows = upload_problems(upload)
    context = {
        "upload": upload,
        "portfolio": upload.portfolio,
        "withdrawn": not revision or upload.pk not in revision.upload_ids,
        "is_read_again": Upload.objects.filter(READ_AGAIN, pk=pk).exists(),
        "accounts": accounts_of(upload),
        "facts": option_rows(reading.get("facts", {}) | reading.get("options", {})),
        "columns": ColumnNames(published_versions()).columns(reading.get("columns", ())),
        **_problems(rows),
    }
    return render(request, "uploading/detail.html", context)


@require_safe
def problems(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload, pk=pk)
    return _download(upload_problems(upload), upload.name)


def _own_staged_files(request: HttpRequest) -> QuerySet[StagedFile]:
    return StagedFile.objects.filter(owner=actor(request), options__format=FORMAT)


def _staged(request: HttpRequest, key: UUID) -> StagedFile:
    return get_object_or_404(
        _own_staged_files(request).select_related("file", "portfolio"), key=key
    )


def _save_choices(request: HttpRequest, staged: StagedFile) -> bool:
    """Whether they change what would be stored."""
    before = receiving.staged_options(staged), staged.options["kind"]
    options = posted_options(request.POST, before[0])
    if request.POST.get("step") == "reset":
        options = Options()
    form = StoreForm(request.POST)
    if not form.is_valid():
        raise Refusal(" ".join(str(error) for errors in form.errors.values() for error in errors))
    choices: dict[str, Any] = {n: v for n, v in form.cleaned_data.items() if n in request.POST}
    choices["kind"] = choices.get("kind") or before[1]
    if "reason" in request.POST:
        ticked = request.POST.getlist("rule_bases")
        choices["rule_bases"] = [int(pk) for pk in ticked if pk.isdecimal() and len(pk) < 10]
    receiving.correct_staged(actor(request), staged, options, **choices)
    return (options, choices["kind"]) != before


def _store(
    request: HttpRequest, staged: StagedFile, found: Preview, chosen: list[RuleBase]
) -> HttpResponse:
    reason = staged.options.get("reason", "")
    try:
        upload = receiving.confirm_staged(actor(request), staged, found, chosen, reason)
    except Refusal as refusal:
        if refusal.status == 403:
            raise
        return _preview_page(request, staged, found, str(refusal))
    text = _("“{file}” is stored.").format(file=upload.name)
    address = reverse("uploading:detail", args=[upload.pk])
    link = format_html(
        '{} <a href="{}">{}</a>', text, address, _("How it was read, and its problem rows")
    )
    messages.success(request, link)
    return redirect(upload.portfolio)


def _preview_page(
    request: HttpRequest, staged: StagedFile, found: Preview | Exception, refusal: str = ""
) -> HttpResponse:
    options, portfolio = receiving.staged_options(staged), staged.portfolio
    context: dict[str, Any] = {"staged": staged, "portfolio": portfolio, "refusal": refusal}
    context["has_corrections"] = bool(options.as_json())
    if not isinstance(found, Preview):
        context["question" if isinstance(found, Question) else "error"] = found
        context["options"] = option_fields(options, {}, [])
        if isinstance(found, Question):
            context["typed"] = found.option in TYPED
            context["is_remembered"] = found.option not in ASKED_ANEW
        return render(request, "uploading/unread.html", context)
    names, reading = ColumnNames(found.versions), found.reading
    columns = names.columns(found.reading_json()["columns"][:SHOWN_COLUMNS])
    for shown, column in zip(columns, reading.columns, strict=False):
        shown["field"] = column.handle and f"{COLUMN}{column.key}:{column.handle}"
        shown["corrected"] = column.handle in options.columns
    context |= {
        "preview": found,
        "remembered": staged.options["remembered"] and context["has_corrections"],
        "fed": [feed for feed in found.feeds if feed.coverage.can_score],
        "unfed": [feed for feed in found.feeds if not feed.coverage.can_score],
        "starved": any(feed.assigned and not feed.coverage.can_score for feed in found.feeds),
        "columns": columns,
        "correctable": any(column.handle for column in reading.columns),
        "unshown": len(reading.columns) - len(columns),
        "groups": names.groups(),
        "options": option_fields(options, reading.facts, reading.sheets),
        "form": StoreForm(initial=staged.options),
        "chosen": staged.options.get("rule_bases", []),
        "may_store": actor(request).is_analyst or not any(f.assigned for f in found.feeds),
        **_problems(found.problems),
    }
    return render(request, "uploading/preview.html", context)


def _problems(rows: pl.DataFrame) -> dict[str, Any]:
    return {"problem_count": rows.height, "problems": rows.head(SHOWN_PROBLEMS).to_dicts()}


def _download(rows: pl.DataFrame, source: str) -> HttpResponse:
    response = HttpResponse(problems_csv(rows), content_type="text/csv; charset=utf-8")
    stem = "".join(filter(str.isprintable, PurePosixPath(source).stem)) or "upload"
    response["Content-Disposition"] = content_disposition_header(True, f"{stem}-problems.csv") or ""
    return response
