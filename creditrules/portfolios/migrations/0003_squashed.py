"""For an empty database: the same tables as the migrations that it replaces, made sooner."""

from django.conf import settings
from django.db import migrations

from creditrules.audit.operations import at_once


class Migration(migrations.Migration):
    initial = True

    replaces = [("portfolios", "0001_initial"), ("portfolios", "0002_delete_worker")]

    dependencies = [
        ("rulebases", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = at_once(replaces)
