"""Rows that are already there were made by edition 1, which recorded no libraries."""

from collections.abc import Iterator

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

from creditrules.audit.operations import AppendOnly
from creditrules.portfolios.models.editions import current_edition, current_libraries

FIELDS = (
    (
        "edition",
        models.PositiveSmallIntegerField,
        "Of the reader and the engine.",
        1,
        current_edition,
    ),
    (
        "libraries",
        models.JSONField,
        "Their versions. Edition 1 recorded none.",
        dict,
        current_libraries,
    ),
)


def editioned(model: str) -> Iterator[migrations.SeparateDatabaseAndState]:
    for name, kind, help_text, old, new in FIELDS:
        yield migrations.SeparateDatabaseAndState(
            [migrations.AddField(model, name, kind(default=old, help_text=help_text))],
            [migrations.AddField(model, name, kind(default=new, help_text=help_text))],
        )


class Migration(migrations.Migration):
    dependencies = [
        ("portfolios", "0003_squashed"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        *(step for model in ("impact", "run", "upload") for step in editioned(model)),
        migrations.AddField(
            model_name="upload",
            name="original",
            field=models.ForeignKey(
                help_text="The file's first upload, if this one read it again.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="portfolios.upload",
            ),
        ),
        migrations.AlterField(
            model_name="upload",
            name="file",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="uploads",
                related_query_name="upload",
                to="portfolios.storedfile",
            ),
        ),
        migrations.CreateModel(
            name="Rereading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("progress", models.FloatField(default=0)),
                (
                    "error",
                    models.JSONField(help_text="A stored message: why it failed.", null=True),
                ),
                ("finished_at", models.DateTimeField(null=True)),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("last_attempt", models.PositiveIntegerField(default=3)),
                (
                    "lease_until",
                    models.DateTimeField(help_text="Nobody may claim it before then.", null=True),
                ),
                (
                    "edition",
                    models.PositiveSmallIntegerField(
                        default=current_edition, help_text="Of the reader and the engine."
                    ),
                ),
                (
                    "libraries",
                    models.JSONField(
                        default=current_libraries,
                        help_text="Their versions. Edition 1 recorded none.",
                    ),
                ),
                (
                    "answers",
                    models.JSONField(
                        default=dict, help_text="By upload: options laid over its own."
                    ),
                ),
                ("files", models.JSONField(default=list, help_text="What became of each file.")),
                (
                    "tally",
                    models.JSONField(
                        default=dict, help_text="The moves, counted for each rule base."
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "block",
                    models.ForeignKey(
                        help_text="The rows that move.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="portfolios.resultblock",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "made",
                    models.OneToOneField(
                        help_text="Once accepted.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rereading",
                        to="portfolios.revision",
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rereadings",
                        to="portfolios.portfolio",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="portfolios.revision",
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        AppendOnly("Upload"),
    ]
