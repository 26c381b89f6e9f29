import csv
import io
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
from django.core.management import call_command

from tests.audit.conftest import note

DOCS = Path(__file__).resolve().parents[2] / "docs" / "auditor.md"


def test_the_csv_holds_the_filtered_events_and_no_formula(analyst, auditor, client_of):
    note(analyst, "=1+1", reason='@cmd, "так"\nі ні', before={"n": 1}, after={"n": 2})
    note(None)
    response = client_of(auditor).get("/audit/export.csv", {"actor": "analyst"})
    (row,) = csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"), newline=""))
    assert (row["text"], row["reason"]) == ("'=1+1", '\'@cmd, "так"\nі ні')
    assert (row["actor"], row["before"], row["after"]) == ("analyst", '{"n": 1}', '{"n": 2}')


def test_the_workbook_is_in_words_and_says_where_a_cell_is_cut(analyst, auditor, client_of):
    note(
        analyst, "=1+1", before={"role": "analyst"}, after={"role": "auditor"}, reason="я" * 40_000
    )
    data = client_of(auditor).get("/audit/export.xlsx").getvalue()
    _, cells = openpyxl.load_workbook(io.BytesIO(data)).active.rows
    assert (cells[4].value, cells[4].data_type) == ("=1+1", "s")
    assert cells[5].value.endswith("The event's page has all of it.")
    assert cells[7].value == "Role: Analyst → Auditor"


def test_the_script_in_the_docs_verifies_an_export_without_this_program(version, tmp_path):
    head = note(text="Ї\u2028😀", after={"n": 1e22})
    file = tmp_path / "audit.jsonl"
    call_command("audit", "export", "--output", file)
    script = re.search(r"```python\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL).group(1)

    def run():
        command = [sys.executable, "-I", "-c", script]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert run().stdout.split() == [str(head.id), head.hash]
    file.write_text(file.read_text().replace("Annual review", "Annual reviev", 1))
    assert run().returncode == 1
