from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "creditrules.audit"

    def ready(self) -> None:
        from creditrules.accounts import hooks
        from creditrules.audit import services

        hooks.record = services.record
