"""The Django project: its settings, its routes and its apps."""
