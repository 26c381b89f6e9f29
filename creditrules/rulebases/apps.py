from django.apps import AppConfig


class RuleBasesConfig(AppConfig):
    name = "creditrules.rulebases"

    def ready(self) -> None:
        from creditrules.rulebases.views import home
        from creditrules.ui.home import panels

        panels.register(home.methodologist_panel, 10)
        panels.register(home.auditor_panel, 10)
