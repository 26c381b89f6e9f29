from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from creditrules.accounts.views import profile, users

_login = LoginView.as_view(
    template_name="accounts/login.html", http_method_names=["get", "head", "post"]
)

app_name = "accounts"
urlpatterns = [
    path("login/", _login, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("profile/", profile.profile, name="profile"),
    path("profile/password/", profile.change_password, name="change_password"),
    path("profile/tokens/", profile.make_token, name="make_token"),
    path("tokens/<int:pk>/revoke/", profile.revoke_token, name="revoke_token"),
    path("users/", users.users, name="users"),
    path("users/new/", users.add, name="add_user"),
    path("users/<int:pk>/", users.user, name="user"),
    path("users/<int:pk>/change/", users.change, name="change_user"),
    path("users/<int:pk>/disable/", users.disable, name="disable_user"),
    path("users/<int:pk>/enable/", users.enable, name="enable_user"),
    path("users/<int:pk>/password/", users.reset_password, name="reset_password"),
    path("users/<int:pk>/unlock/", users.unlock, name="unlock_user"),
]
