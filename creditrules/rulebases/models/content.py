"""A draft's content, as records. A column has the name of the definition's field that it holds.

They name `Draft` by a string, because a draft imports them to read its definition.
"""

from django.db import models
from django.db.models import Q


class Record(models.Model):
    """A member of one of the definition's lists."""

    position = models.PositiveIntegerField()

    class Meta:
        abstract = True


class KeyedRecord(Record):
    key = models.CharField(max_length=100)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.key


def _unique(name: str, *fields: str) -> tuple[models.UniqueConstraint]:
    return (models.UniqueConstraint(fields=fields, name=f"rulebases_{name}_unique"),)


class Group(KeyedRecord):
    draft = models.ForeignKey("Draft", models.CASCADE, related_name="groups")
    name = models.CharField(max_length=200, blank=True)
    weight = models.FloatField(null=True)

    class Meta:
        constraints = _unique("group", "draft", "key")


class Pin(KeyedRecord):
    """An upstream version, copied whole: an imported draft may pin one from elsewhere."""

    draft = models.ForeignKey("Draft", models.CASCADE, related_name="pins")
    version = models.BigIntegerField()
    content = models.TextField()

    class Meta:
        constraints = _unique("pin", "draft", "key")


class Item(KeyedRecord):
    draft = models.ForeignKey("Draft", models.CASCADE, related_name="items")
    fallbacks = models.JSONField(default=list)

    class Meta:
        constraints = _unique("item", "draft", "key")


class Variable(KeyedRecord):
    draft = models.ForeignKey("Draft", models.CASCADE, related_name="variables")
    name = models.CharField(max_length=200, blank=True)
    note = models.TextField(blank=True)
    aliases = models.JSONField(default=list)
    percent = models.BooleanField()
    helper = models.BooleanField()
    formula = models.TextField(blank=True)
    upstream = models.ForeignKey(Pin, models.RESTRICT, null=True, related_name="variables")
    low = models.FloatField(null=True)
    high = models.FloatField(null=True)
    outside = models.CharField(max_length=20)
    possible_low = models.FloatField(null=True)
    possible_high = models.FloatField(null=True)
    missing = models.CharField(max_length=20)
    missing_value = models.FloatField(null=True)
    worst_when = models.TextField(blank=True)
    worst_when_given = models.BooleanField()
    industry = models.JSONField(null=True)
    slope = models.CharField(max_length=20)
    better = models.CharField(max_length=20)
    group = models.ForeignKey(Group, models.RESTRICT, null=True, related_name="variables")
    weight = models.FloatField()
    norm = models.FloatField()
    inverted = models.BooleanField()
    floor = models.FloatField(null=True)
    cap = models.FloatField(null=True)

    class Meta:
        constraints = _unique("variable", "draft", "key")


class Term(KeyedRecord):
    variable = models.ForeignKey(Variable, models.CASCADE, related_name="terms")
    name = models.CharField(max_length=200, blank=True)
    aliases = models.JSONField(default=list)
    shape = models.JSONField(null=True)
    value = models.FloatField()
    when = models.TextField(blank=True)

    class Meta:
        constraints = _unique("term", "variable", "key")


class Boundary(Record):
    variable = models.ForeignKey(Variable, models.CASCADE, related_name="boundaries")
    at = models.FloatField()
    blur = models.FloatField(null=True)
    belongs = models.CharField(max_length=20)

    class Meta:
        constraints = _unique("boundary", "variable", "position")


class Interval(Record):
    """A stretch of the axis between boundaries, and the term that owns it."""

    variable = models.ForeignKey(Variable, models.CASCADE, related_name="intervals")
    term = models.ForeignKey(Term, models.RESTRICT, related_name="intervals")

    class Meta:
        constraints = _unique("interval", "variable", "position")


class Step(Record):
    variable = models.ForeignKey(Variable, models.CASCADE, related_name="steps")
    name = models.CharField(max_length=100)
    value = models.FloatField()
    aliases = models.JSONField(default=list)

    class Meta:
        constraints = _unique("step", "variable", "name")


class Heading(models.Model):
    """The definition's fields that are not lists: its name, its method, its settings."""

    draft = models.OneToOneField("Draft", models.CASCADE, related_name="heading")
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
    draft = models.ForeignKey("Draft", models.CASCADE, related_name="grades")
    description = models.TextField(blank=True)
    national_class = models.CharField(max_length=1, blank=True)
    decision = models.CharField(max_length=20, blank=True)
    bound = models.FloatField(null=True)
    bound_belongs = models.CharField(max_length=20)
    blur = models.FloatField()

    class Meta:
        constraints = _unique("grade", "draft", "key")


class OutputTerm(KeyedRecord):
    draft = models.ForeignKey("Draft", models.CASCADE, related_name="output_terms")
    name = models.CharField(max_length=200, blank=True)
    shape = models.JSONField(null=True)
    constant = models.FloatField()

    class Meta:
        constraints = _unique("output_term", "draft", "key")


class Coefficient(Record):
    output_term = models.ForeignKey(OutputTerm, models.CASCADE, related_name="coefficients")
    variable = models.ForeignKey(Variable, models.RESTRICT, related_name="coefficients")
    value = models.FloatField()

    class Meta:
        constraints = _unique("coefficient", "output_term", "variable")


class Rule(Record):
    """A row of the knowledge matrix. It concludes a grade or an output term, or nothing yet."""

    draft = models.ForeignKey("Draft", models.CASCADE, related_name="rules")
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
        constraints = _unique("cell", "rule", "variable")

    def __str__(self) -> str:
        return f"{self.variable}: {self.term}"


class Quota(Record):
    draft = models.ForeignKey("Draft", models.CASCADE, related_name="quotas")
    grade = models.ForeignKey(Grade, models.RESTRICT, related_name="quotas")
    group = models.ForeignKey(Group, models.RESTRICT, related_name="quotas")
    either = models.BooleanField()

    class Meta:
        constraints = _unique("quota", "draft", "position")


class QuotaShare(KeyedRecord):
    """`key` names a term in each of the group's variables."""

    quota = models.ForeignKey(Quota, models.CASCADE, related_name="shares")
    percent = models.FloatField()

    class Meta:
        constraints = _unique("quota_share", "quota", "key")


class StopFactor(Record):
    draft = models.ForeignKey("Draft", models.CASCADE, related_name="stop_factors")
    condition = models.TextField(blank=True)
    cap = models.ForeignKey(Grade, models.RESTRICT, related_name="stop_factors")
    reason = models.TextField(blank=True)

    class Meta:
        constraints = _unique("stop_factor", "draft", "position")


class TestFirm(Record):
    __test__ = False

    draft = models.ForeignKey("Draft", models.CASCADE, related_name="test_firms")
    name = models.CharField(max_length=100)
    values = models.JSONField()
    grade = models.ForeignKey(Grade, models.RESTRICT, null=True, related_name="test_firms")
    score = models.FloatField(null=True)
    note = models.TextField(blank=True)

    class Meta:
        constraints = _unique("test_firm", "draft", "name")
