"""A portfolio's original files read again and scored, apart from its grades, until accepted."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from creditrules.jobs.models import Job
from creditrules.portfolios.models.editions import Editioned
from creditrules.portfolios.models.portfolios import Portfolio, Revision
from creditrules.portfolios.models.stored import ResultBlock


class Rereading(Job, Editioned):
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="rereadings")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    answers = models.JSONField(default=dict, help_text="By upload: options laid over its own.")
    files = models.JSONField(default=list, help_text="What became of each file.")
    tally = models.JSONField(default=dict, help_text="The moves, counted for each rule base.")
    block = models.ForeignKey(
        ResultBlock, models.PROTECT, null=True, related_name="+", help_text="The rows that move."
    )
    made = models.OneToOneField(
        Revision, models.PROTECT, null=True, related_name="rereading", help_text="Once accepted."
    )
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"Rereading {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("portfolios:rereading", args=[self.pk])
