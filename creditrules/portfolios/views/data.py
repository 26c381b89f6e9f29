"""A portfolio's uploads, and the revisions of its data that they made."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from creditrules.accounts.access import actor, requires
from creditrules.accounts.models import Role
from creditrules.errors import Refusal
from creditrules.portfolios import services
from creditrules.portfolios.forms.uploads import WithdrawalForm
from creditrules.portfolios.models import Upload
from creditrules.portfolios.presenters.portfolios import revision_rows
from creditrules.portfolios.queries.corrections import READ_AGAIN
from creditrules.portfolios.queries.units import Money
from creditrules.portfolios.views.common import find_portfolio, posted

PAGE_SIZE = 25


@require_safe
def uploads(request: HttpRequest, pk: int) -> HttpResponse:
    portfolio = find_portfolio(pk)
    every = portfolio.uploads.select_related("created_by", "file").defer("reading")
    every = every.annotate(is_read_again=READ_AGAIN)
    revisions = Paginator(portfolio.revisions.select_related("created_by", "rereading"), PAGE_SIZE)
    page = revisions.get_page(request.GET.get("revisions"))
    context = {
        "portfolio": portfolio,
        "uploads": Paginator(every, PAGE_SIZE).get_page(request.GET.get("page")),
        "in_use": set(portfolio.revision.upload_ids if portfolio.revision else ()),
        "money": Money.of_portfolio(portfolio).sentence,
        "revisions": page,
        "changes": revision_rows(portfolio, list(page)),
    }
    return render(request, "portfolios/data.html", context)


@require_safe
def original(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    upload = get_object_or_404(Upload.objects.select_related("file"), pk=pk)
    if upload.file is None:
        raise Http404
    name = " ".join(upload.name.split()) or "upload"
    headers = {
        "Content-Disposition": content_disposition_header(True, name),
        "Content-Length": upload.file.size,
    }
    parts = upload.file.parts()
    return StreamingHttpResponse(parts, content_type="application/octet-stream", headers=headers)


@require_http_methods(["GET", "HEAD", "POST"])
@requires(Role.ANALYST)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload.objects.select_related("portfolio"), pk=pk)
    form = WithdrawalForm(posted(request))
    if form.is_valid():
        try:
            services.withdraw_upload(actor(request), upload, form.cleaned_data["reason"])
        except Refusal as refusal:
            form.refuse(refusal)
        else:
            messages.success(request, _("The upload is withdrawn."))
            return redirect("portfolios:data", upload.portfolio_id)
    context = {"portfolio": upload.portfolio, "upload": upload, "form": form}
    return render(request, "portfolios/withdraw.html", context)
