"""Runs and impacts: work over a whole revision, in chunks of whole firms."""

from typing import TYPE_CHECKING, ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from creditrules.jobs.models import Job, Work
from creditrules.portfolios.models.editions import Editioned
from creditrules.portfolios.models.portfolios import Portfolio, Revision
from creditrules.portfolios.models.stored import ResultBlock
from creditrules.rulebases import cache
from creditrules.rulebases.models import Draft, RuleBase, Version
from scoring.definition import Definition

if TYPE_CHECKING:
    from scoring.system import System


class Batch(Work, Editioned):
    """Work over a whole revision, which workers do a chunk at a time."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="%(class)ss")
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="%(class)ss")
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


class Run(Batch):
    """A revision scored by a version."""

    class Trigger(models.TextChoices):
        DATA = "data", _("New data")
        VERSION = "version", _("New version")
        CHOICE = "choice", _("Rule base chosen")

    rule_base = models.ForeignKey(RuleBase, models.PROTECT, related_name="runs")
    version = models.ForeignKey(Version, models.PROTECT, related_name="runs")
    trigger = models.CharField(max_length=10, choices=Trigger)
    rows = models.PositiveIntegerField(default=0)
    scored = models.PositiveIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True, help_text="Of its blocks' hashes.")
    release = models.CharField(max_length=40, blank=True, help_text="Of creditrules, as it ended.")
    current_from = models.DateTimeField(null=True)
    current_until = models.DateTimeField(null=True)

    class Meta:
        ordering = ("-pk",)
        constraints = (
            models.CheckConstraint(
                name="run_current_when_whole", condition=Q(current_from=None) | Q(state="done")
            ),
            models.UniqueConstraint(
                fields=("portfolio", "rule_base"),
                condition=Q(current_from__isnull=False, current_until=None),
                name="run_one_current",
            ),
        )

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return f"{self.portfolio.get_absolute_url()}?run={self.pk}"

    @property
    def label(self) -> str:
        return gettext("Run {number}").format(number=self.pk)

    @property
    def is_current(self) -> bool:
        return self.current_from is not None and self.current_until is None

    @property
    def unscored(self) -> int:
        return self.rows - self.scored


class ImpactManager(models.Manager["Impact"]):
    def get_queryset(self) -> models.QuerySet["Impact"]:
        return super().get_queryset().defer("content")


class Impact(Batch):
    """What a draft, as it was at one hash, would do to each firm's latest period."""

    draft = models.ForeignKey(Draft, models.PROTECT, related_name="impacts")
    sha256 = models.CharField(max_length=64)
    base = models.ForeignKey(
        Version, models.PROTECT, null=True, related_name="+", help_text="The version then live."
    )
    tally = models.JSONField(default=dict)
    content = models.TextField(help_text="The draft's canonical JSON.")

    objects: ClassVar[ImpactManager] = ImpactManager()

    class Meta:
        base_manager_name = "objects"
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"Impact {self.pk}"

    @property
    def definition(self) -> Definition:
        return cache.drafts.get(self.sha256, lambda: Definition.from_json(self.content))

    @property
    def system(self) -> "System":
        return cache.system(self.sha256, lambda: self.definition)


class Chunk(Job):
    """The firms between two of a revision's cuts."""

    index = models.PositiveIntegerField()
    block = models.ForeignKey(ResultBlock, models.PROTECT, null=True, related_name="%(class)ss")

    class Meta:
        abstract = True
        constraints = (
            models.UniqueConstraint(fields=("batch", "index"), name="%(class)s_index"),
            models.CheckConstraint(
                name="%(class)s_block_when_done",
                condition=Q(state="done", block__isnull=False) | ~Q(state="done") & Q(block=None),
            ),
        )


class RunChunk(Chunk):
    batch = models.ForeignKey(Run, models.CASCADE, related_name="chunks")

    def __str__(self) -> str:
        return f"Chunk {self.index} of run {self.batch_id}"


class ImpactChunk(Chunk):
    batch = models.ForeignKey(Impact, models.CASCADE, related_name="chunks")

    def __str__(self) -> str:
        return f"Chunk {self.index} of impact {self.batch_id}"
