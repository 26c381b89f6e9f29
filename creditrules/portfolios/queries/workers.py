"""Whether anything will get done."""

from django.db.models.functions import Now

from creditrules.portfolios.models import Worker


def workers_alive() -> bool:
    return Worker.objects.filter(alive_until__gt=Now()).exists()
