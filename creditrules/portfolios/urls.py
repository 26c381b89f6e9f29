from django.urls import include, path

from creditrules.portfolios.views import (
    as_of,
    corrections,
    data,
    firm,
    grades,
    impact,
    overrides,
    portfolios,
    runs,
    typed,
    uploads,
)

_portfolios = [
    path("", portfolios.index, name="list"),
    path("<int:pk>/", grades.detail, name="detail"),
    path("<int:pk>/edit/", portfolios.edit, name="edit"),
    path("<int:pk>/rule-bases/", portfolios.choose, name="choose"),
    path("<int:pk>/data/", data.uploads, name="data"),
    path("<int:pk>/runs/", runs.history, name="history"),
    path("<int:pk>/progress/", runs.progress, name="progress"),
    # A firm's code is any text, so it travels in the query and not in the path.
    path("<int:pk>/firm/", firm.detail, name="firm"),
    path("<int:pk>/firm/dossier/", firm.dossier, name="dossier"),
    path("<int:pk>/firm/inputs/", typed.expert_inputs, name="inputs"),
    path("<int:pk>/firm/override/", overrides.propose, name="propose"),
    path("uploads/<int:pk>/file/", data.original, name="original"),
    path("uploads/<int:pk>/withdraw/", data.withdraw, name="withdraw_upload"),
    path("runs/", runs.index, name="runs"),
    path("runs/<int:pk>/cancel/", runs.cancel, name="cancel"),
    path("runs/<int:pk>/retry/", runs.retry, name="retry"),
    path("runs/<int:pk>/results.csv", grades.as_csv, name="csv"),
    path("runs/<int:pk>/results.xlsx", grades.as_xlsx, name="xlsx"),
    path("overrides/", overrides.index, name="overrides"),
    path("overrides/<int:pk>/approve/", overrides.approve, name="approve"),
    path("overrides/<int:pk>/reject/", overrides.reject, name="reject"),
    path("overrides/<int:pk>/withdraw/", overrides.withdraw, name="withdraw_override"),
    path("drafts/<int:pk>/impact/", impact.refresh, name="impact_panel"),
    path("drafts/<int:pk>/impact/compute/", impact.compute, name="compute_impact"),
    path("impacts/<int:pk>/", impact.detail, name="impact"),
    path("<int:pk>/corrections/", corrections.overview, name="corrections"),
    path("<int:pk>/corrections/reread/", corrections.reread, name="reread"),
    path("rereadings/<int:pk>/", corrections.detail, name="rereading"),
    path("rereadings/<int:pk>/answer/", corrections.answer, name="answer_rereading"),
    path("rereadings/<int:pk>/accept/", corrections.accept, name="accept_rereading"),
    path("try/", typed.explain, name="try"),
    path("try/add/", typed.add, name="add_firm"),
    path("as-of/", as_of.answer, name="as_of"),
    path("as-of/recompute/", as_of.recompute, name="recompute"),
]
_uploads = [
    path("new/", uploads.new, name="new"),
    path("preview/<uuid:key>/", uploads.preview, name="preview"),
    path("preview/<uuid:key>/discard/", uploads.discard, name="discard"),
    path("<int:pk>/", uploads.detail, name="detail"),
    path("<int:pk>/problems.csv", uploads.problems, name="problems"),
]
urlpatterns = [
    path("portfolios/", include((_portfolios, "portfolios"))),
    path("uploads/", include((_uploads, "uploading"))),
]
