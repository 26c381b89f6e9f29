"""What a row records of the software that made it."""

from django.db import models


def current_edition() -> int:
    # Imported late: every command loads the models, and few need the engine.
    from scoring.editions import EDITION

    return EDITION


def current_libraries() -> dict[str, str]:
    from scoring.editions import libraries

    return dict(libraries())


class Editioned(models.Model):
    edition = models.PositiveSmallIntegerField(
        default=current_edition, help_text="Of the reader and the engine."
    )
    libraries = models.JSONField(
        default=current_libraries, help_text="Their versions. Edition 1 recorded none."
    )

    class Meta:
        abstract = True
