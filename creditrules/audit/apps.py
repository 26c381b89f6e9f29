from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "creditrules.audit"

    def ready(self) -> None:
        from creditrules.accounts import hooks
        from creditrules.audit import services, views
        from creditrules.ui.home import panels

        hooks.record, hooks.lock = services.record, services.lock
        panels.register(views.integrity_panel, order=10)
        panels.register(views.latest_panel, order=11)
