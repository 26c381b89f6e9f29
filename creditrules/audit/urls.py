from django.urls import path

from creditrules.audit import views

app_name = "audit"
urlpatterns = [
    path("", views.timeline, name="list"),
    path("export.<slug:kind>", views.download, name="export"),
    path("verify/", views.verify, name="verify"),
    path("<int:pk>/", views.event, name="event"),
]
