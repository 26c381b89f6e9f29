from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "creditrules.audit"

    def ready(self) -> None:
        from creditrules.accounts import hooks
        from creditrules.audit import home, services
        from creditrules.ui.home import panels

        hooks.record, hooks.lock = services.record, services.lock
        panels.register(home.panel, order=10)
