"""The REST API. urls.py lists its routes; resources/ holds what each one does."""
