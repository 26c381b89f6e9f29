from django.urls import path

from creditrules.portfolios.uploading import views

app_name = "uploading"
urlpatterns = [
    path("new/", views.new, name="new"),
    path("preview/<uuid:key>/", views.preview, name="preview"),
    path("preview/<uuid:key>/discard/", views.discard, name="discard"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/problems.csv", views.problems, name="problems"),
]
