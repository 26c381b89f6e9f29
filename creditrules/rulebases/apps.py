from django.apps import AppConfig


class RuleBasesConfig(AppConfig):
    name = "creditrules.rulebases"
    default_auto_field = "django.db.models.BigAutoField"
