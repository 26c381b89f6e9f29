"""The Ukrainian catalogues. Run as a program, this updates and compiles them."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from tests.support.site import environment

ROOT = Path(__file__).resolve().parents[2]
FOLDER = Path("creditrules/locale/uk/LC_MESSAGES")
DOMAINS = ("django", "djangojs")


def read(domain, root=ROOT):
    with (root / FOLDER / f"{domain}.po").open("rb") as file:
        return read_po(file, "uk")


def extracted(scratch):
    """By domain, the catalogues brought up to date with the source, made in a copy of it."""
    left_out = shutil.ignore_patterns("__pycache__", "vendor")
    for folder in ("creditrules", "scoring", "templates", "static"):
        shutil.copytree(ROOT / folder, scratch / folder, ignore=left_out)
    (scratch / FOLDER).mkdir(parents=True, exist_ok=True)
    for domain in DOMAINS:
        subprocess.run(
            [sys.executable, "-m", "creditrules", "makemessages", "-v0", "-luk", f"-d{domain}"],
            cwd=scratch,
            env=environment(scratch / "home"),
            check=True,
        )
    return {domain: read(domain, scratch) for domain in DOMAINS}


def write(domain, catalogue):
    (ROOT / FOLDER).mkdir(parents=True, exist_ok=True)
    with (ROOT / FOLDER / f"{domain}.po").open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True, ignore_obsolete=True, sort_output=True)
    # The compiled form is committed, so that `make run` needs no gettext.
    with (ROOT / FOLDER / f"{domain}.mo").open("wb") as file:
        write_mo(file, catalogue)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for domain, catalogue in extracted(Path(scratch)).items():
            write(domain, catalogue)
