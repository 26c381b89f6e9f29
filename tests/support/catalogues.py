"""The Ukrainian catalogues. Run as a program, this updates and compiles them."""

import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from tests.support import sentences
from tests.support.site import environment

ROOT = Path(__file__).resolve().parents[2]
FOLDER = Path("creditrules/locale/uk/LC_MESSAGES")
DOMAINS = ("django", "djangojs")
HEADER = """\
# The Ukrainian translation of creditrules. It is model-made, and no person has reviewed it.
# Edit a msgstr, then run `make messages`.
#"""
# Git keeps the real dates. A fixed one means that the files change only when their words do.
DATE = datetime(2026, 12, 20, tzinfo=UTC)


def read(domain, root=ROOT):
    with (root / FOLDER / f"{domain}.po").open("rb") as file:
        return read_po(file, "uk")


def extracted(scratch):
    """By domain, the strings that the source marks, found in a copy of it."""
    left_out = shutil.ignore_patterns("vendor", "locale")
    for folder in ("creditrules", "scoring", "templates", "static"):
        shutil.copytree(ROOT / folder, scratch / folder, ignore=left_out)
    (scratch / FOLDER).mkdir(parents=True)
    for domain in DOMAINS:
        subprocess.run(
            [sys.executable, "-m", "creditrules", "makemessages", "-v0", "-luk", f"-d{domain}"],
            cwd=scratch,
            env=environment(scratch / "home"),
            check=True,
        )
    marked = {domain: read(domain, scratch) for domain in DOMAINS}
    for english in sentences.table("current").values():
        marked["django"].add(english)
    return marked


def updated(marked, earlier):
    """The marked strings, each with its earlier translation if its English is exactly the same."""
    catalogue = Catalog(
        "uk",
        header_comment=HEADER,
        project="creditrules",
        version="1",
        msgid_bugs_address="none",
        creation_date=DATE,
        revision_date=DATE,
        last_translator="model-made",
        language_team="Ukrainian",
        fuzzy=False,
    )
    for message in filter(lambda message: message.id, marked):
        known = earlier.get(message.id, message.context)
        blank = ("",) * catalogue.num_plurals if message.pluralizable else ""
        string = known.string if known and known.id == message.id and not known.fuzzy else blank
        catalogue.add(message.id, string, context=message.context)
    return catalogue


def write(domain, catalogue):
    with (ROOT / FOLDER / f"{domain}.po").open("wb") as file:
        write_po(file, catalogue, width=0, sort_output=True)
    # The compiled form is committed, so that `make run` needs no gettext.
    with (ROOT / FOLDER / f"{domain}.mo").open("wb") as file:
        write_mo(file, read(domain))


if __name__ == "__main__":
    sentences.write_current()
    with tempfile.TemporaryDirectory() as scratch:
        for domain, marked in extracted(Path(scratch)).items():
            write(domain, updated(marked, read(domain)))
