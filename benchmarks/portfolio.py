"""A million stored firms: from approval to current grades, and the pages that show them.

It runs on the embedded database and broker in a temporary home, with two real workers.
"""

import os
import tempfile
from pathlib import Path

from benchmarks import report


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        for name in list(os.environ):
            if name.startswith("CREDITRULES_") or name in ("DATABASE_URL", "CELERY_BROKER_URL"):
                del os.environ[name]
        os.environ |= {"CREDITRULES_HOME": home, "DJANGO_SETTINGS_MODULE": "creditrules.settings"}

        import django
        from django.core.management import call_command

        django.setup()
        call_command("prepare")

        from benchmarks.rescoring import measure

        measure(Path(home), report.rows(1_000_000))
