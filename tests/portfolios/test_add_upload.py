import hashlib

import pytest
from django.db import DatabaseError, transaction

from creditrules.audit.models import Event
from creditrules.errors import Conflict, Forbidden, Refusal
from creditrules.portfolios import queries, services
from creditrules.portfolios.models import (
    Block,
    FilePart,
    Portfolio,
    ResultBlock,
    Revision,
    Run,
    StoredFile,
    StoredTable,
    Upload,
)
from creditrules.portfolios.storage import survey, writing
from tests.portfolios.firms import actions, current, expected, firm, firms, grades, rows, table

STORED = (Portfolio, Upload, Revision, Run, StoredTable, Block, StoredFile, FilePart, Event)


def counts():
    return {model.__name__: model.objects.count() for model in STORED}


def test_an_upload_is_scored_in_chunks_and_audited(book):
    run = current(book)
    assert grades(run) == expected(firms())
    assert (run.rows, run.scored, run.chunks.count(), run.progress) == (24, 24, 3, 1)
    assert actions("upload.") + actions("run.") == ["upload.added", "run.queued", "run.finished"]


def test_the_original_file_is_kept_to_the_byte(upload, monkeypatch):
    monkeypatch.setattr(writing, "PART_BYTES", 100)
    content = bytes(range(256)) * 3
    stored = upload("Book", firm("A"), name="a.csv", original=iter([content[:30], content[30:]]))
    assert stored.file.read() == content
    assert (stored.file.size, stored.file.sha256) == (768, hashlib.sha256(content).hexdigest())


def test_a_cell_that_is_no_number_leaves_only_that_firm_unscored(upload, small):
    portfolio = upload("Book", firm("A"), firm("B", "n/a?"), rule_bases=[small]).portfolio
    good, bad = rows(current(portfolio))
    assert (good.grade, bad.grade, bad.status) == ("good", "", "unscored")
    assert "liquidity" in bad.reason
    assert "n/a?" in bad.reason


def test_a_later_upload_replaces_the_same_firm_and_period_and_says_so(upload, book):
    earlier = current(book)
    later = upload(book, firm("F000", 3.0), firm("G"))
    assert grades(current(book)) == [("F000", "good"), *expected(firms()[1:]), ("G", "good")]
    assert later.sentences == ["Earlier rows of the same firm and period that were replaced: 1."]
    assert grades(earlier) == expected(firms())


def test_a_file_without_names_keeps_the_names_that_another_gave(upload, small):
    portfolio = upload("Book", firm("A", firm_name="Mill"), rule_bases=[small]).portfolio
    upload(portfolio, firm("A", period="2025"))
    assert [row.firm_name for row in rows(current(portfolio))] == ["Mill", "Mill"]


def test_chunks_whose_data_is_unchanged_are_not_scored_again(upload, book):
    upload(book, firm("F000", 3.0))
    assert ResultBlock.objects.count() == 3 + 1


def test_codes_in_any_alphabet_and_case_each_get_one_result(upload, small):
    codes = [a + b for a in ("a", "B", "Я", "і", "_", " ", "😀", "0") for b in ("", "z", "Z", "ґ")]
    records = [firm(code + "1", place / 10) for place, code in enumerate(codes)]
    portfolio = upload("Book", *records[::2], rule_bases=[small]).portfolio
    upload(portfolio, *records[1::2])
    assert grades(current(portfolio)) == expected(records)
    for each in records:
        assert len(queries.run_results(current(portfolio), each["firm_id"])) == 1


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ([{"firm_id": "A", "liquidity": 1}], "without columns for: Margin"),
        ([{"firm_id": "A"}], "no values"),
        ([], "no firms"),
        ([firm("A" * 501)], "over 500 characters"),
        ([firm("A\0")], "zero byte"),
    ],
)
def test_a_refused_upload_names_the_cause_and_stores_nothing(upload, small, records, cause):
    before = counts()
    with pytest.raises(Refusal, match=cause):
        upload("Book", *records, original=b"file", rule_bases=[small])
    assert counts() == before


def test_a_file_that_no_rule_base_can_score_does_not_replace_good_rows(upload, book):
    with pytest.raises(Refusal, match="without columns"):
        upload(book, {"firm_id": "F000", "period": "2024", "exposure": 5})


@pytest.mark.parametrize("step", ["storage.survey.survey", "services.revisions.rescore"])
def test_a_crash_on_the_way_leaves_nothing_half_stored(upload, small, monkeypatch, step):
    before = counts()
    monkeypatch.setattr(f"creditrules.portfolios.{step}", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        upload("Book", *firms(), original=b"file", rule_bases=[small])
    assert counts() == before


def test_an_upload_that_is_overtaken_builds_on_the_one_that_got_in_first(upload, book, monkeypatch):
    real = survey.survey

    def overtaken(*arguments):
        monkeypatch.setattr(survey, "survey", real)
        upload(Portfolio.objects.get(), firm("X"))
        return real(*arguments)

    monkeypatch.setattr(survey, "survey", overtaken)
    upload(book, firm("Y"))
    assert grades(current(book)) == expected([*firms(), firm("X"), firm("Y")])


def test_the_same_idempotency_key_gives_the_first_upload_again(upload):
    first = upload("Book", firm("A"), idempotency_key="k", original=b"a")
    before = counts()
    assert upload("Book", firm("A"), idempotency_key="k", original=b"a") == first
    with pytest.raises(Conflict, match="different upload"):
        upload(first.portfolio, firm("B"), idempotency_key="k")
    assert counts() == before


def test_a_repeat_that_arrives_while_the_first_is_being_stored_stores_nothing(upload, monkeypatch):
    real, firsts = survey.survey, []

    def overtaken(*arguments):
        monkeypatch.setattr(survey, "survey", real)
        firsts.append(upload("Book", firm("A"), idempotency_key="k", original=b"a"))
        return real(*arguments)

    monkeypatch.setattr(survey, "survey", overtaken)
    assert [upload("Book", firm("A"), idempotency_key="k", original=b"a")] == firsts
    assert (StoredTable.objects.count(), StoredFile.objects.count()) == (1, 1)


def test_only_an_analyst_uploads_data_that_gives_grades(methodologist, auditor, book, small):
    for actor, portfolio, rule_bases in (
        (methodologist, book, []),
        (methodologist, "New", [small]),
        (auditor, "New", []),
    ):
        with pytest.raises(Forbidden):
            services.add_upload(actor, portfolio, table(firm("A")), rule_bases=rule_bases)
    assert services.add_upload(methodologist, "For the lab", table(firm("A"))).rows == 1


def test_the_database_refuses_to_change_what_is_stored(book):
    for model in (Upload, Revision, ResultBlock):
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
            model.objects.update(rows=0)
