"""A draft's variables, and where their values come from."""

from django.db import models

from creditrules.rulebases.models.base import KeyedRecord, Record, unique
from creditrules.rulebases.models.drafts import Draft


class Group(KeyedRecord):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="groups")
    name = models.CharField(max_length=200, blank=True)
    weight = models.FloatField(null=True)

    class Meta:
        constraints = unique("group", "draft", "key")


class Pin(KeyedRecord):
    """Holds a copy of the upstream rules: an imported draft may pin a version from elsewhere."""

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="pins")
    version = models.BigIntegerField()
    content = models.TextField()

    class Meta:
        constraints = unique("pin", "draft", "key")


class Item(KeyedRecord):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="items")
    fallbacks = models.JSONField(default=list)

    class Meta:
        constraints = unique("item", "draft", "key")


class Variable(KeyedRecord):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="variables")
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
        constraints = unique("variable", "draft", "key")


class Term(KeyedRecord):
    variable = models.ForeignKey(Variable, models.CASCADE, related_name="terms")
    name = models.CharField(max_length=200, blank=True)
    aliases = models.JSONField(default=list)
    shape = models.JSONField(null=True)
    value = models.FloatField()
    when = models.TextField(blank=True)

    class Meta:
        constraints = unique("term", "variable", "key")


class Boundary(Record):
    variable = models.ForeignKey(Variable, models.CASCADE, related_name="boundaries")
    at = models.FloatField()
    blur = models.FloatField(null=True)
    belongs = models.CharField(max_length=20)

    class Meta:
        constraints = unique("boundary", "variable", "position")


class Interval(Record):
    """A stretch of the axis between boundaries, and the term that owns it."""

    variable = models.ForeignKey(Variable, models.CASCADE, related_name="intervals")
    term = models.ForeignKey(Term, models.RESTRICT, related_name="intervals")

    class Meta:
        constraints = unique("interval", "variable", "position")


class Step(Record):
    variable = models.ForeignKey(Variable, models.CASCADE, related_name="steps")
    name = models.CharField(max_length=100)
    value = models.FloatField()
    aliases = models.JSONField(default=list)

    class Meta:
        constraints = unique("step", "variable", "name")
