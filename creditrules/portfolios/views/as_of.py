"""Which grade did this firm have on that date, under which rules and data?"""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from creditrules.accounts.access import actor
from creditrules.portfolios import services
from creditrules.portfolios.forms.grades import AsOfForm
from creditrules.portfolios.presenters.as_of import PastGrades, past_grades


@require_safe
def answer(request: HttpRequest) -> HttpResponse:
    form = AsOfForm(request.GET)
    return _page(request, form, _past_grades(form))


@require_POST
def recompute(request: HttpRequest) -> HttpResponse:
    """For every role. It changes no grade, and leaves an event in the audit log."""
    form, only = AsOfForm(request.GET), request.POST.get("run")
    found = _past_grades(form)
    for each in found:
        if only in (None, str(each.run.pk)):
            firm = form.cleaned_data["firm"]
            each.confirmation = services.confirm_grade(actor(request), each.run, firm)
    return _page(request, form, found)


def _page(request: HttpRequest, form: AsOfForm, found: list[PastGrades]) -> HttpResponse:
    checked = [each.confirmation for each in found if each.confirmation]
    context = {
        "form": form,
        "past_grades": found,
        "checked": len(checked),
        "all_match": all(each.matches for each in checked),
        "any_mismatch": any(each.verdict == "mismatch" for each in checked),
        "zone": timezone.get_current_timezone_name(),
    }
    return render(request, "portfolios/as_of.html", context)


def _past_grades(form: AsOfForm) -> list[PastGrades]:
    if not form.is_valid():
        return []
    chosen = form.cleaned_data["portfolio"]
    portfolios = [each for each in form.portfolios if chosen in ("", str(each.pk))]
    return past_grades(portfolios, form.cleaned_data["firm"], form.moment)
