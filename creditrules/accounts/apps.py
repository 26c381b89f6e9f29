from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "creditrules.accounts"

    def ready(self) -> None:
        from creditrules.accounts.views.home import panel
        from creditrules.ui.home import panels

        panels.register(panel, order=10)
