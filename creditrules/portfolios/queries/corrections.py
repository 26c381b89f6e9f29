"""Which portfolios hold data or grades from before a correction."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef, QuerySet

from creditrules.portfolios.models import Assignment, Portfolio, Run, Upload
from creditrules.prepared import prepared
from scoring import editions
from scoring.editions import Correction, Stored

READ_AGAIN = Exists(Upload.objects.filter(file=OuterRef("file"), pk__gt=OuterRef("pk")))
"""Of an upload: a later reading of its file has taken its place."""


@dataclass
class Touch:
    """A correction, and the files and current runs of one portfolio that it can bear on."""

    correction: Correction
    uploads: list[Upload] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)


def touches(portfolio: Portfolio) -> list[Touch]:
    return touches_by_portfolio([portfolio]).get(portfolio.pk, [])


def touched_portfolios() -> list[tuple[Portfolio, list[Touch]]]:
    every = list(Portfolio.objects.exclude(revision=None).select_related("revision"))
    found = touches_by_portfolio(every)
    return [(each, found[each.pk]) for each in every if each.pk in found]


def touches_by_portfolio(portfolios: Sequence[Portfolio]) -> dict[int, list[Touch]]:
    """By the key of each portfolio that has any."""
    in_use = {each.pk: set(each.revision.upload_ids) for each in portfolios if each.revision}
    if not in_use:
        return {}
    found: dict[int, dict[str, Touch]] = defaultdict(dict)

    def touch(portfolio: int, correction: Correction) -> Touch:
        return found[portfolio].setdefault(correction.key, Touch(correction))

    for upload in _earlier_uploads(list(in_use), editions.EDITION):
        if upload.pk in in_use[upload.portfolio_id]:
            stored = Stored(upload.columns, upload.name.lower())
            for reading in editions.reader_corrections(upload.edition):
                if reading.files(stored):
                    touch(upload.portfolio_id, reading).uploads.append(upload)
    for assignment in _earlier_grades(list(in_use), editions.EDITION):
        if run := assignment.current:
            for scoring in editions.engine_corrections(run.edition):
                if scoring.touches(run.version.definition, Stored(run.revision.columns)):
                    touch(run.portfolio_id, scoring).runs.append(run)
    return {pk: list(own.values()) for pk, own in found.items()}


def named(keys: Iterable[str]) -> list[Correction]:
    wanted = set(keys)
    return [each for each in editions.CORRECTIONS if each.key in wanted]


@prepared
def _earlier_uploads(portfolios: list[int], edition: int) -> QuerySet[Upload]:
    earlier = Upload.objects.filter(portfolio__pk__in=portfolios, edition__lt=edition)
    return earlier.filter(file__isnull=False).defer("warnings", "reading").order_by("pk")


@prepared
def _earlier_grades(portfolios: list[int], edition: int) -> QuerySet[Assignment]:
    earlier = Assignment.objects.filter(portfolio__pk__in=portfolios, current__edition__lt=edition)
    related = earlier.select_related("current__version", "current__revision")
    return related.defer("current__version__content")
