from django.urls import include, path
from django.views.i18n import JavaScriptCatalog

from creditrules.ui import views

urlpatterns = [
    # Routes are tried in order, and programs call far more often than people do.
    path("api/v1/", include("creditrules.api.urls")),
    path("", views.home, name="home"),
    path("healthz", views.health, name="health"),
    path("catalogue.js", JavaScriptCatalog.as_view(packages=["creditrules"]), name="catalogue"),
    path("accounts/", include("creditrules.accounts.urls")),
    path("audit/", include("creditrules.audit.urls")),
    path("rulebases/", include("creditrules.rulebases.urls")),
    path("editor/", include("creditrules.editor.urls")),
    path("", include("creditrules.portfolios.urls")),
    path("lab/", include("creditrules.lab.urls")),
]

handler400 = views.bad_request
handler403 = views.forbidden
handler404 = views.not_found
handler500 = views.server_error
