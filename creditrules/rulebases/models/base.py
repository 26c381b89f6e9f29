"""What a draft's records share. A column has the name of the definition's field that it holds."""

from django.db import models


class Record(models.Model):
    position = models.PositiveIntegerField()

    class Meta:
        abstract = True


class KeyedRecord(Record):
    key = models.CharField(max_length=100)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.key


def unique(name: str, *fields: str) -> tuple[models.UniqueConstraint]:
    return (models.UniqueConstraint(fields=fields, name=f"rulebases_{name}_unique"),)
