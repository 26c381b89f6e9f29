from django.http import HttpResponse
from django.urls import path

app_name = "rulebases"
urlpatterns = [
    path("list/", lambda request: HttpResponse(), name="list"),
]
