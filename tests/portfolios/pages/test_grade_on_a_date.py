from datetime import timedelta

import polars as pl
import pytest
from django.utils import timezone

from creditrules.jobs import services as jobs
from creditrules.portfolios import services
from creditrules.portfolios.models import Upload
from creditrules.portfolios.storage import results
from tests.portfolios import firms
from tests.portfolios.pages.reading import address


def day(ago):
    return timezone.localdate() - timedelta(days=ago)


@pytest.fixture
def past(monkeypatch, analyst, small, stricter):
    """Scored ten days ago at noon, and by a stricter version today."""
    noon = (timezone.localtime() - timedelta(days=10)).replace(hour=12, minute=0, second=0)
    with monkeypatch.context() as patch:
        patch.setattr(timezone, "now", lambda: noon)
        table = firms.table(*firms.firms())
        stored = services.add_upload(analyst, "Book", table, name="book.csv", rule_bases=[small])
        jobs.drain()
    stricter()
    return stored.portfolio


@pytest.fixture
def ask(visit, auditor):
    visitor = visit(auditor)

    def question(**query):
        return visitor.open(address("as_of", firm="F001", **query))

    question.recompute = lambda page: visitor.send(
        page.all("form")[-1]["action"], run=page.all("button")[-1]["value"]
    )
    return question


def test_the_answer_names_the_grade_the_rules_and_the_data_of_that_day(ask, past):
    then, now = ask(date=day(5)), ask()
    assert (then.column("Grade then"), now.column("Grade then")) == (["good"], ["fair"])
    facts = then.one(".facts").text
    assert "Small, version 1" in facts
    assert "Submitted by methodologist, approved by reviewer" in facts
    assert "Data revision 1" in facts
    assert "book.csv" in facts


def test_before_the_first_run_there_was_no_grade(ask, past):
    assert ask(date=day(11)).all(".empty")
    assert ask(date=day(10), time="11:59").all(".empty")
    assert ask(date=day(10), time="12:01").column("Grade then") == ["good"]
    assert "has not come yet" in ask(date=day(-1)).text


def test_an_override_shows_only_for_the_time_when_it_held(ask, past, override):
    override(past, "F001", "poor")
    assert ask(date=day(5)).column("Grade then") == ["good"]
    assert ask().column("Grade then")[0].startswith("poor overrides the model's fair")


def test_recomputing_confirms_the_match_and_is_logged(ask, past):
    page = ask.recompute(ask(date=day(5)))
    assert "match the stored ones" in page.one(".alert-success").text
    (row,) = page.rows
    assert row["Recomputed"] == f"good {row['Score']}"
    assert firms.actions("run.recomputed") == ["run.recomputed"]


def test_flags_that_differ_fail_the_check(ask, past, monkeypatch):
    score = results.score
    monkeypatch.setattr(
        results, "score", lambda *a: score(*a).with_columns(flags=pl.lit("arrears"))
    )
    page = ask.recompute(ask(date=day(5)))
    assert not page.all(".alert-success")
    assert "Arrears" in page.rows[0]["Recomputed"]


def test_data_that_was_changed_behind_the_products_back_fails_the_check(ask, past):
    firms.tamper(Upload.objects.all(), sha256="0" * 64)
    page = ask.recompute(ask(date=day(5)))
    assert not page.all(".alert-success")
    assert "no longer match their hashes" in page.text
