import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

from creditrules.audit.operations import AppendOnly


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("portfolios", "0001_initial"),
        ("rulebases", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Experiment",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("selection", "Measuring the indicators"),
                            ("learning", "Learning rules"),
                            ("tuning", "Tuning"),
                            ("suspicion", "Setting the suspicion"),
                            ("validation", "Validation"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "name",
                    models.CharField(blank=True, help_text="For a new rule base.", max_length=200),
                ),
                ("settings", models.JSONField(default=dict)),
                ("source_revision", models.PositiveIntegerField(null=True)),
                (
                    "entrants",
                    models.JSONField(
                        default=list,
                        help_text="The source and its challengers, as they were when it was asked for.",
                    ),
                ),
                ("result", models.JSONField(default=dict)),
                ("format", models.PositiveSmallIntegerField(default=1)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "base",
                    models.ForeignKey(
                        help_text="Live when it was asked for.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="rulebases.version",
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
                    "draft",
                    models.ForeignKey(
                        help_text="What it made.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="experiments",
                        to="rulebases.draft",
                    ),
                ),
                (
                    "rule_base",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="rulebases.rulebase",
                    ),
                ),
                (
                    "source_draft",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="rulebases.draft",
                    ),
                ),
                (
                    "source_version",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="rulebases.version",
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "sha256",
                    models.CharField(db_index=True, help_text="Of the champion.", max_length=64),
                ),
                ("content", models.JSONField(help_text="Carries its own format number.")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "experiment",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="report",
                        to="lab.experiment",
                    ),
                ),
                (
                    "rule_base",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="rulebases.rulebase",
                    ),
                ),
            ],
            options={
                "ordering": ("-pk",),
            },
        ),
        migrations.CreateModel(
            name="Study",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("label", models.TextField(help_text="The column that is 1 for a failed firm.")),
                (
                    "held_out",
                    models.CharField(
                        choices=[
                            ("firm", "Some of the firms, drawn by lot"),
                            ("time", "The latest periods"),
                            ("none", "Nothing"),
                        ],
                        max_length=4,
                    ),
                ),
                ("share", models.FloatField()),
                ("seed", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="studies",
                        to="portfolios.revision",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "studies",
                "ordering": ("-pk",),
            },
        ),
        migrations.AddField(
            model_name="experiment",
            name="study",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="experiments",
                to="lab.study",
            ),
        ),
        migrations.AddConstraint(
            model_name="experiment",
            constraint=models.UniqueConstraint(
                condition=models.Q(("kind", "selection")), fields=("study",), name="one_selection"
            ),
        ),
        AppendOnly("study"),
        AppendOnly("report"),
    ]
