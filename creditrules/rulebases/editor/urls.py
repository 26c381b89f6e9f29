from django.urls import path

from creditrules.rulebases.editor import views
from creditrules.rulebases.editor.endpoints import ENDPOINTS

app_name = "editor"
urlpatterns = [
    path("<int:pk>/", views.edit, name="edit"),
    *(
        path(f"<int:pk>/{name}/", views.endpoint(*endpoint), name=name)
        for name, endpoint in ENDPOINTS.items()
    ),
]
