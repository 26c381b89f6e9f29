"""Reading the lab's records, and the data behind a study."""

from collections.abc import Sequence

from django.db.models import QuerySet

from creditrules.lab.models import Experiment, Report, Study
from creditrules.portfolios.models import Revision
from creditrules.portfolios.queries import revision_table
from creditrules.rulebases.models import Draft, Version
from scoring.learning.holdout import Holdout, Split
from scoring.learning.labelled import Labelled


def studies() -> QuerySet[Study]:
    return Study.objects.select_related("revision__portfolio", "created_by")


def experiments() -> QuerySet[Experiment]:
    return Experiment.objects.select_related(
        "study__revision__portfolio",
        "created_by",
        "draft__rule_base",
        "source_draft__rule_base",
        "source_version",
        "report",
    )


def reports_of(subject: Draft | Version) -> QuerySet[Report]:
    """Newest first. An edit leaves a draft without reports, since they were of other rules."""
    return Report.objects.filter(rule_base=subject.rule_base_id, sha256=subject.sha256)


def split_of(
    revision: Revision, label: str, holdout: Holdout, columns: Sequence[str] | None = None
) -> Split:
    """Raises LabError."""
    name = f"{revision.portfolio.name} ({revision.number})"
    return Split.of(Labelled.of(revision_table(revision, columns), label, name), holdout)
