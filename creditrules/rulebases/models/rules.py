"""A draft's method, and what turns terms into a grade."""

from django.db import models
from django.db.models import Q

from creditrules.rulebases.models.base import KeyedRecord, Record, unique
from creditrules.rulebases.models.drafts import Draft
from creditrules.rulebases.models.variables import Group, Term, Variable


class Heading(models.Model):
    """Everything of which a rule base has just one."""

    draft = models.OneToOneField(Draft, models.CASCADE, related_name="heading")
    slug = models.CharField(max_length=100)
    name = models.CharField(max_length=200, blank=True)
    description = models.TextField(blank=True)
    source = models.TextField(blank=True)
    method = models.CharField(max_length=20)
    component = models.BooleanField()
    inference = models.JSONField()
    summation = models.JSONField()
    output = models.JSONField(help_text="Without its terms.")
    scale = models.JSONField(help_text="Without its grades.")
    translations = models.JSONField()
    origin = models.JSONField()

    def __str__(self) -> str:
        return self.name


class Grade(KeyedRecord):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="grades")
    description = models.TextField(blank=True)
    national_class = models.CharField(max_length=1, blank=True)
    decision = models.CharField(max_length=20, blank=True)
    bound = models.FloatField(null=True)
    bound_belongs = models.CharField(max_length=20)
    blur = models.FloatField()

    class Meta:
        constraints = unique("grade", "draft", "key")


class OutputTerm(KeyedRecord):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="output_terms")
    name = models.CharField(max_length=200, blank=True)
    shape = models.JSONField(null=True)
    constant = models.FloatField()

    class Meta:
        constraints = unique("output_term", "draft", "key")


class Coefficient(Record):
    output_term = models.ForeignKey(OutputTerm, models.CASCADE, related_name="coefficients")
    variable = models.ForeignKey(Variable, models.RESTRICT, related_name="coefficients")
    value = models.FloatField()

    class Meta:
        constraints = unique("coefficient", "output_term", "variable")


class Rule(Record):
    """A row of the knowledge matrix. It concludes a grade or an output term, or nothing yet."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="rules")
    grade = models.ForeignKey(Grade, models.RESTRICT, null=True, related_name="rules")
    output_term = models.ForeignKey(OutputTerm, models.RESTRICT, null=True, related_name="rules")
    weight = models.FloatField()
    connective = models.CharField(max_length=3)
    note = models.TextField(blank=True)

    class Meta:
        constraints = (
            models.CheckConstraint(
                name="rulebases_rule_one_conclusion", condition=Q(grade=None) | Q(output_term=None)
            ),
        )


class Cell(models.Model):
    """One condition of a rule. "Any" has no cell."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="cells", db_index=False)
    variable = models.ForeignKey(Variable, models.RESTRICT, related_name="cells")
    term = models.ForeignKey(Term, models.RESTRICT, related_name="cells")
    negated = models.BooleanField()

    class Meta:
        constraints = unique("cell", "rule", "variable")

    def __str__(self) -> str:
        return f"{self.variable}: {self.term}"


class Quota(Record):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="quotas")
    grade = models.ForeignKey(Grade, models.RESTRICT, related_name="quotas")
    group = models.ForeignKey(Group, models.RESTRICT, related_name="quotas")
    either = models.BooleanField()

    class Meta:
        constraints = unique("quota", "draft", "position")


class QuotaShare(KeyedRecord):
    """`key` names a term in each of the group's variables."""

    quota = models.ForeignKey(Quota, models.CASCADE, related_name="shares")
    percent = models.FloatField()

    class Meta:
        constraints = unique("quota_share", "quota", "key")


class StopFactor(Record):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="stop_factors")
    condition = models.TextField(blank=True)
    cap = models.ForeignKey(Grade, models.RESTRICT, related_name="stop_factors")
    reason = models.TextField(blank=True)

    class Meta:
        constraints = unique("stop_factor", "draft", "position")


class TestFirm(Record):
    __test__ = False

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="test_firms")
    name = models.CharField(max_length=100)
    values = models.JSONField()
    grade = models.ForeignKey(Grade, models.RESTRICT, null=True, related_name="test_firms")
    score = models.FloatField(null=True)
    note = models.TextField(blank=True)

    class Meta:
        constraints = unique("test_firm", "draft", "name")
