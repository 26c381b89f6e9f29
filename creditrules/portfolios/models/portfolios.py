"""A portfolio and its data. The database refuses to change an upload or a revision."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from creditrules.portfolios.models.editions import Editioned
from creditrules.portfolios.models.stored import StoredFile, StoredTable
from creditrules.rulebases.models import RuleBase
from creditrules.ui.translations import DEMO_LABEL, DEMO_PORTFOLIO
from scoring.language import Message

UPLOAD_ORDER = Coalesce("original", "pk", output_field=models.BigIntegerField())
"""Oldest first. A file that was read again keeps the place of its first upload."""


class Portfolio(models.Model):
    name = models.CharField(max_length=200, unique=True)
    description = models.TextField(blank=True)
    synthetic = models.BooleanField(default=False, help_text="Its firms were generated.")
    revision = models.OneToOneField("Revision", models.PROTECT, null=True, related_name="+")
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("name",)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("portfolios:detail", args=[self.pk])

    @property
    def label(self) -> str:
        """The name; the demo's is translated, and says that it is synthetic."""
        return gettext(DEMO_LABEL) if self.synthetic and self.name == DEMO_PORTFOLIO else self.name


class Assignment(models.Model):
    """A rule base that a portfolio is scored by."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="assignments")
    rule_base = models.ForeignKey(RuleBase, models.PROTECT, related_name="assignments")
    current = models.OneToOneField("Run", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.UniqueConstraint(fields=("portfolio", "rule_base"), name="assignment_once"),
        )

    def __str__(self) -> str:
        return f"{self.portfolio}: {self.rule_base}"


class Upload(Editioned):
    """One file or typed form of firms or expert inputs, as it was added to a portfolio."""

    class Kind(models.TextChoices):
        DATA = "data", _("Firms")
        INPUTS = "inputs", _("Expert inputs")

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="uploads")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.DATA)
    name = models.TextField(blank=True, help_text="The file's; empty if it was typed in.")
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, related_name="uploads", related_query_name="upload"
    )
    original = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The file's first upload, if this one read it again.",
    )
    table = models.OneToOneField(StoredTable, models.PROTECT, related_name="upload")
    sha256 = models.CharField(max_length=64, help_text="Of its blocks' hashes.")
    rows = models.PositiveIntegerField()
    columns = models.JSONField(help_text="The names that hold values.")
    warnings = models.JSONField(default=list)
    reading = models.JSONField(default=dict, help_text="How the file was read.")
    reason = models.TextField(blank=True)
    idempotency_key = models.CharField(max_length=200, blank=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("-pk",)
        constraints = (
            models.UniqueConstraint(
                fields=("created_by", "idempotency_key"),
                condition=~Q(idempotency_key=""),
                name="upload_idempotency_key",
            ),
        )

    def __str__(self) -> str:
        return self.label

    @property
    def label(self) -> str:
        return self.name or gettext("Typed in")

    @property
    def sentences(self) -> list[str]:
        """The warnings, in the current language."""
        return [Message.from_json(warning).render() for warning in self.warnings]


class Revision(models.Model):
    """A portfolio's data at one time: a fixed list of its uploads."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    upload_ids = models.JSONField(help_text="Oldest first.")
    sha256 = models.CharField(max_length=64, help_text="Of its uploads' hashes.")
    cuts = models.JSONField(help_text="The first firm code of each chunk but the first.")
    rows = models.PositiveIntegerField(help_text="Those that get a result.")
    firms = models.PositiveIntegerField()
    periods = models.JSONField(help_text="Oldest first.")
    columns = models.JSONField(help_text="The names that hold values.")
    replaced = models.PositiveIntegerField(help_text="Rows that gave way to a later upload's.")
    unmatched = models.PositiveIntegerField(help_text="Rows of expert inputs that meet no firm.")
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("portfolio_id", "-number")
        constraints = (
            models.UniqueConstraint(fields=("portfolio", "number"), name="revision_number"),
        )

    def __str__(self) -> str:
        return f"{self.portfolio}, revision {self.number}"

    @property
    def uploads(self) -> models.QuerySet[Upload]:
        return Upload.objects.filter(pk__in=self.upload_ids).order_by(UPLOAD_ORDER)

    @property
    def chunk_count(self) -> int:
        return len(self.cuts) + 1
