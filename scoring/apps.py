from django.apps import AppConfig
from django.utils import translation

from scoring import language


class ScoringConfig(AppConfig):
    name = "scoring"

    def ready(self) -> None:
        language.install(translation.gettext, translation.get_language)
