from django.apps import AppConfig


class RuleBasesConfig(AppConfig):
    name = "creditrules.rulebases"

    def ready(self) -> None:
        from creditrules.audit import verification
        from creditrules.rulebases import integrity
        from creditrules.rulebases.views import home
        from creditrules.ui.home import panels

        verification.further_checks.append(integrity.check_versions)
        panels.register(home.methodologist_panel, 10)
        panels.register(home.auditor_panel, 10)
