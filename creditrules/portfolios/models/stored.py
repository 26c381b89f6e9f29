"""Files and tables kept in the database, in pieces small enough to write without holding it up.

They are written before the upload that owns them. Until then nobody reads them, and the sweep
removes those that never got an owner.
"""

import uuid
import zlib
from collections.abc import Iterator

from django.conf import settings
from django.db import models
from django.utils import timezone

FORMAT = 1
"""Of every upload's block, file part and summary that this app writes."""
RESULT_FORMAT = 2
"""Of result blocks. Format 1 has no flags."""


class StoredFile(models.Model):
    """An upload's original file."""

    name = models.TextField()
    size = models.BigIntegerField(default=0)
    sha256 = models.CharField(max_length=64)
    format = models.PositiveSmallIntegerField(default=FORMAT)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    def parts(self) -> Iterator[bytes]:
        for pk in list(self.pieces.order_by("pk").values_list("pk", flat=True)):
            yield zlib.decompress(FilePart.objects.get(pk=pk).data)

    def read(self) -> bytes:
        return b"".join(self.parts())


class FilePart(models.Model):
    file = models.ForeignKey(StoredFile, models.CASCADE, related_name="pieces")
    data = models.BinaryField(help_text="Compressed by zlib.")

    def __str__(self) -> str:
        return f"Part {self.pk} of file {self.file_id}"


class StoredTable(models.Model):
    """A firm table, sorted by firm and cut into blocks between firms."""

    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Table {self.pk}"


class ParquetBlock(models.Model):
    rows = models.PositiveIntegerField()
    format = models.PositiveSmallIntegerField(default=FORMAT)
    sha256 = models.CharField(max_length=64)

    class Meta:
        abstract = True


class Block(ParquetBlock):
    """Some firms of a stored table, as Parquet."""

    table = models.ForeignKey(StoredTable, models.CASCADE, related_name="blocks")
    first_firm = models.TextField()
    last_firm = models.TextField()
    # Last, or SQLite would read through it to reach the other columns.
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Block {self.pk} of table {self.table_id}"


class ResultBlock(ParquetBlock):
    """What a chunk gave. Chunks with the same rules and the same data share one."""

    fingerprint = models.CharField(max_length=64, db_index=True)
    tally = models.JSONField(default=dict, help_text="Its part of the run's or impact's totals.")
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Result block {self.pk}"


class StagedFile(models.Model):
    """A file that waits in the preview for its owner to confirm it."""

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    portfolio = models.ForeignKey("Portfolio", models.PROTECT, null=True, related_name="+")
    file = models.OneToOneField(StoredFile, models.PROTECT, related_name="staged")
    options = models.JSONField(default=dict)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.file.name


class Corrections(models.Model):
    """How a user told us to read a file, kept for the next one with the same signature."""

    signature = models.CharField(max_length=64, unique=True)
    options = models.JSONField()
    updated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "corrections"

    def __str__(self) -> str:
        return self.signature
