from django.contrib.auth import views
from django.http import HttpResponse
from django.urls import path

app_name = "accounts"
urlpatterns = [
    path("login/", views.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path("profile/", lambda request: HttpResponse(), name="profile"),
    path("users/", lambda request: HttpResponse(), name="users"),
]
