"""A later release rewords every sentence, in both languages. What is stored must follow."""

import json
import lzma
import re
import shutil

import polars as pl
import pytest
from babel.messages.mofile import write_mo
from django.utils import translation

from scoring import remarks
from scoring.language import Message
from scoring.table import FAULT, NOTE
from tests.formats.files import read
from tests.language.test_released_database import DATABASE
from tests.support import catalogues, processes, sentences
from tests.support.sentences import ROOT
from tests.support.site import environment

ENGLISH, UKRAINIAN = "Reworded: ", "Інакше: "


def reword(release):
    """Edit the source, bring the table up to date and translate, as a developer would."""
    for folder in ("creditrules", "scoring"):
        shutil.copytree(ROOT / folder, release / folder)
    for folder in ("fixtures", "static", "templates"):
        (release / folder).symlink_to(ROOT / folder)
    edited = {}
    for path, source in sentences.sources().items():
        text, count = re.subn(r'\bSentence\(\s*"[\w.]+",\s*"', rf"\g<0>{ENGLISH}", source)
        if count:
            edited[path] = text
            (release / path).write_text(text, "utf-8")
    earlier = sentences.table("current")
    current = sentences.updated(earlier, sentences.declared(edited))
    (release / "scoring/sentences/current.json").write_text(json.dumps(current))

    catalogue = catalogues.read("django")
    for english in {earlier[each] for each in earlier if earlier[each] != current[each]}:
        catalogue.add(ENGLISH + english, UKRAINIAN + catalogue[english].string)
        del catalogue[english]
    with (release / catalogues.FOLDER / "django.mo").open("wb") as file:
        write_mo(file, catalogue)


def uploads(folder):
    """One table as it is stored today, and as the first release stored it."""
    text = "firm_id;period;net_sales;cash\nhalf;H1 2024;50;1O\nshifted;2024;1;2;3\nsound;2024;1;2\n"
    table = read(text).table
    released = table.with_columns(pl.col(FAULT, NOTE).str.replace_all(r'"id":"[\w.]+",', ""))
    assert not released.equals(table)
    for name, each in {"today": table, "released": released}.items():
        each.write_parquet(folder / name)
        yield str(folder / name)


@pytest.fixture(scope="module")
def later(tmp_path_factory):
    release, home = tmp_path_factory.mktemp("release"), tmp_path_factory.mktemp("home")
    reword(release)
    (home / "creditrules.sqlite3").write_bytes(lzma.decompress(DATABASE.read_bytes()))
    given = {
        "messages": [
            {"text": "No rule fires for these values.", "with": {}},
            Message(remarks.NO_RULE).as_json(),
        ],
        "uploads": list(uploads(home)),
    }
    env = environment(home, DJANGO_SETTINGS_MODULE="creditrules.settings")
    done = processes.run("tests.language.reworded_release", given, env=env, cwd=release, check=True)
    return json.loads(done.stdout)


def reworded(identifier, **parameters):
    with translation.override("uk"):
        today = translation.gettext(sentences.table("current")[identifier])
    return UKRAINIAN + today.format(**parameters)


def test_a_released_record_and_one_of_today_both_take_the_new_words(later):
    assert later["messages"] == [[ENGLISH + remarks.NO_RULE, reworded("reason.no_rule")]] * 2


def test_the_audit_log_stays_ukrainian_and_intact(later):
    pages = later["pages"]
    assert reworded("portfolio.created", portfolio="Corporates") in pages["log"]
    assert reworded("user.created", name="auditor") in pages["first events"]
    assert later["intact"]


def test_the_demo_keeps_its_ukrainian_name(later):
    pages, name = later["pages"], reworded("portfolio.demo")
    assert name in pages["portfolios"]
    assert reworded("portfolio.created", portfolio=name) in pages["first events"]


def test_a_stored_reason_and_a_report_stay_ukrainian(later):
    place = reworded("cell.row_and_column", row=4, column="ebit")
    assert reworded("cell.not_a_number", place=place, text="15O") in later["pages"]["unscored"]
    assert reworded("report.regression") in later["pages"]["report"]


def test_problem_rows_still_withhold_shifted_values_and_undo_annualising(later):
    assert later["problem_rows"] == [[["half", "50"], ["shifted", None]]] * 2
