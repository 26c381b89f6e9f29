"""The commands in docs/deployment.md, on whichever database the tests run on."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from django.db import connection

from creditrules.audit.models import Event
from tests.api.conftest import altman, queued, run  # noqa: F401
from tests.support.machine import need
from tests.support.processes import creditrules
from tests.support.site import environment
from tests.support.workers import database_url

ROOT = Path(__file__).resolve().parents[2]
DOCS = (ROOT / "docs" / "deployment.md").read_text(encoding="utf-8")

INSPECTION = """
from django.core.management import call_command
from creditrules.accounts.models import User
from creditrules.portfolios.models import Run
from creditrules.portfolios.services import confirm_grade

call_command("audit", "verify", "--head", "{head}")
found = confirm_grade(User.objects.get(), Run.objects.get(), "a/b")
print(found.matches, found.recomputed[0].grade, found.recomputed[0].score)
"""


def commands(heading):
    """The two blocks under a heading: to back up, and to restore."""
    return re.findall(r"```sh\n(.*?)```", DOCS.partition(f"### {heading}\n")[2], re.DOTALL)[:2]


@pytest.fixture
def places(tmp_path):
    """The heading, and the environments of the present installation and of the restored one."""
    if connection.vendor == "sqlite":
        need(shutil.which("sqlite3"), "the sqlite3 program")
        (tmp_path / "creditrules.sqlite3").symlink_to(connection.settings_dict["NAME"])
        yield "SQLite", environment(tmp_path), environment(tmp_path / "restored")
        return
    need(shutil.which("pg_dump"), "pg_dump")
    name = connection.settings_dict["NAME"] + "_restored"
    with connection.cursor() as cursor:
        cursor.execute(f"DROP DATABASE IF EXISTS {name}")
        cursor.execute(f"CREATE DATABASE {name}")
        urls = database_url(), database_url() + "_restored"
        yield "PostgreSQL", *(environment(tmp_path, DATABASE_URL=url) for url in urls)
        cursor.execute(f"DROP DATABASE {name}")


@pytest.mark.django_db(transaction=True)
def test_a_restored_backup_verifies_and_gives_the_same_grade(run, places, tmp_path):  # noqa: F811
    heading, present, restored = places
    for env, script in zip((present, restored), commands(heading), strict=True):
        subprocess.run(["sh", "-ec", script], env=env, cwd=tmp_path, check=True)
    inspection = INSPECTION.format(head=Event.objects.first().hash)
    done = creditrules("shell", "-v0", "-c", inspection, env=restored, cwd=tmp_path, check=True)
    assert "Tables that refuse changes" in done.stdout
    assert done.stdout.endswith("True very low 3.115\n")


def test_the_page_lists_every_setting():
    source = "".join(file.read_text("utf-8") for file in (ROOT / "creditrules").glob("*.py"))
    names = re.findall(r'(?:text|flag|whole_number|names)\("([A-Z_]+)"', source)
    listed = re.findall(r"^\| `CREDITRULES_(\w+)`", DOCS, re.MULTILINE)
    assert set(listed) == {"HOME", *names}
