"""Each test upgrades to a next edition, with a fault put in before it or a correction after."""

import re
from datetime import timedelta

import polars as pl
import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone

from creditrules.audit.models import Event
from creditrules.errors import Conflict, Refusal
from creditrules.jobs import services as jobs
from creditrules.portfolios import queries, services
from creditrules.portfolios.models import FilePart, Rereading, ResultBlock, Run, Upload
from creditrules.portfolios.queries import corrections, file_reading, rereadings
from creditrules.portfolios.queries.cautions import cautions
from creditrules.portfolios.services.receiving import upload_files
from creditrules.portfolios.storage import results
from scoring import editions
from scoring.editions import EngineCorrection, ReaderCorrection
from scoring.formats.errors import Choice, Question
from scoring.language import Sentence
from tests.portfolios.firms import current, expected, firm, firms, grades, rules, tamper

NEXT = editions.EDITION + 1
READING = ReaderCorrection("reading", NEXT, Sentence("test.reading", "Files are read better."))
THIN = EngineCorrection(
    "thin",
    NEXT,
    Sentence("test.thin", "Thin liquidity now counts."),
    rules=lambda definition, stored: "liquidity" in stored.columns,
    rows=lambda definition, table: pl.col("liquidity") < 1,
)
FILE = b"firm_id,period,liquidity,margin\nA,2024,2,0.2\nB,2024,0.5,0.2\n"


@pytest.fixture
def upgrade(monkeypatch):
    def install(*made):
        monkeypatch.setattr(editions, "EDITION", NEXT)
        monkeypatch.setattr(editions, "CORRECTIONS", made)

    return install


@pytest.fixture
def all_good(monkeypatch):
    """Do some work with an engine that gives every firm the best grade."""

    def work(step=jobs.drain):
        score = results.score
        with monkeypatch.context() as patch:
            patch.setattr(results, "score", lambda *a: score(*a).with_columns(pl.col("rank") * 0))
            step()

    return work


@pytest.fixture
def filed(analyst, small):
    upload = upload_files(analyst, "Filed", [("a.csv", FILE)], rule_bases=[small])
    jobs.drain()
    return upload


def reread(analyst, portfolio, answers=None):
    rereading = services.request_rereading(analyst, portfolio, answers)
    jobs.drain()
    rereading = Rereading.objects.get(pk=rereading.pk)
    assert rereading.state == "done", rereading.failure
    return rereading


def accept(analyst, rereading):
    services.accept_rereading(analyst, rereading, "The upgrade")
    jobs.drain()
    return grades(current(rereading.portfolio))


def reads_as(monkeypatch, content):
    read = file_reading.read_tables
    monkeypatch.setattr(
        file_reading, "read_tables", lambda _f, *a, **k: read([("a.csv", content)], *a, **k)
    )


def test_a_new_run_takes_no_results_from_another_edition(queued, all_good, upgrade, upload):
    all_good()
    upgrade()
    upload(queued.portfolio, firm("Z"))
    assert grades(current(queued.portfolio)) == expected([*firms(), firm("Z")])


def test_a_run_that_an_upgrade_interrupts_starts_again(queued, all_good, upgrade):
    all_good(jobs.work_once)
    upgrade()
    jobs.drain()
    run = current(queued.portfolio)
    assert (run.edition, grades(run)) == (NEXT, expected(firms()))


def test_a_correction_is_named_only_where_it_can_bear(auditor, queued, all_good, upgrade):
    all_good()
    upgrade(READING, THIN)
    run = current(queued.portfolio)
    # F001 is good; F004 has thin liquidity; F003 has no margin, which nothing has corrected.
    checks = [services.confirm_grade(auditor, run, code) for code in ("F001", "F003", "F004")]
    assert [each.verdict for each in checks] == ["matches", "mismatch", "corrected"]
    assert [each.corrections for each in checks] == [[], [], [THIN]]
    event = Event.objects.first()
    assert (event.after["matches"], event.after["corrections"]) == (False, ["thin"])
    assert event.text.endswith("Thin liquidity now counts.")


def test_one_period_does_not_excuse_another(auditor, analyst, queued, all_good, upgrade):
    services.add_firm(analyst, queued.portfolio, firm("F004", 2, 0, "2023"))
    all_good()
    upgrade(THIN)
    assert services.confirm_grade(auditor, current(queued.portfolio), "F004").verdict == "mismatch"


def test_a_run_of_todays_edition_is_never_excused(auditor, queued, all_good, upgrade):
    upgrade(THIN)
    all_good()
    assert services.confirm_grade(auditor, current(queued.portfolio), "F004").verdict == "mismatch"
    Run.objects.update(edition=NEXT - 1)
    assert services.confirm_grade(auditor, current(queued.portfolio), "F004").verdict == "mismatch"


def test_a_broken_hash_is_never_excused(auditor, queued, all_good, upgrade):
    all_good()
    upgrade(THIN)
    tamper(ResultBlock.objects.filter(pk=queued.chunks.get(index=2).block_id), sha256="0" * 64)
    check = services.confirm_grade(auditor, current(queued.portfolio), "F004")
    assert (check.intact, check.verdict) == (False, "mismatch")


def test_only_what_a_correction_can_bear_on_is_touched(analyst, book, filed, upgrade):
    assert corrections.touched_portfolios() == []
    upgrade(READING)
    assert [each for each, _touches in corrections.touched_portfolios()] == [filed.portfolio]
    with pytest.raises(Conflict, match="No correction"):
        services.request_rereading(analyst, book)
    services.withdraw_upload(analyst, filed, "Wrong file")
    assert corrections.touched_portfolios() == []


def test_grades_without_files_are_scored_again(analyst, queued, all_good, upgrade):
    all_good()
    upgrade(THIN)
    rereading = reread(analyst, queued.portfolio)
    wrong = [code for code, grade in expected(firms()) if grade != "good"]
    assert sorted(move.firm_id for move in rereadings.moves(rereading).rows) == wrong
    assert rereadings.totals(rereading)[0]["moved"] == len(wrong)
    assert {grade for _code, grade in grades(current(queued.portfolio))} == {"good"}
    assert accept(analyst, rereading) == expected(firms())
    assert corrections.touched_portfolios() == []


def test_rows_that_come_and_go_are_shown(analyst, filed, upgrade, monkeypatch):
    services.set_inputs(analyst, filed.portfolio, "B", {"margin": 0.3})
    jobs.drain()
    upgrade(READING)
    reads_as(monkeypatch, FILE.replace(b"B,", b"C,"))
    rereading = reread(analyst, filed.portfolio)
    assert rereading.tally["lost_inputs"] == 1
    moves = rereadings.moves(rereading).rows
    assert [(each.firm_id, each.presence) for each in moves] == [("B", "gone"), ("C", "new")]


def test_a_lost_input_is_named_though_another_is_found(analyst, filed, upgrade, monkeypatch):
    inputs = [("i.csv", b"firm_id,period,margin\nA,2024,0.3\nB,2024,0.3\nC,2024,0.3\nD,2024,0.3\n")]
    upgrade(READING)
    upload_files(analyst, filed.portfolio, inputs, kind=Upload.Kind.INPUTS)
    jobs.drain()
    read = file_reading.read_tables

    def renamed(files, *more, **named):
        return read(
            [
                (name, FILE.replace(b"B,", b"C,") if name == "a.csv" else data)
                for name, data in files
            ],
            *more,
            **named,
        )

    monkeypatch.setattr(file_reading, "read_tables", renamed)
    rereading = reread(analyst, filed.portfolio)
    assert rereading.tally["lost_inputs"] == 1
    assert [each.english().split(": ")[1] for each in cautions(rereading)] == ["B 2024."]


def test_an_input_left_in_the_old_unit_must_be_cleared_first(analyst, small, upgrade, monkeypatch):
    head = "firm_id,period,liquidity,margin,net_sales,ebit\n"
    old = head + "A,2024,2,0.2,5000,900\nB,2024,2,0.2,7000,900\nC,2024,2,0.2,8,1\n"
    new = head + "A,2024,2,0.2,5,0.9\nB,2024,2,0.2,7,0.9\nC,2024,2,0.2,9,1\n"
    book = upload_files(analyst, "Units", [("a.csv", old.encode())], rule_bases=[small]).portfolio
    for code, values in (("A", {"ebit": 800}), ("B", {"margin": 0.3}), ("C", {"ebit": 2})):
        services.set_inputs(analyst, book, code, values)
    jobs.drain()
    upgrade(READING)
    reads_as(monkeypatch, new.encode())
    rereading = reread(analyst, book)
    [said] = [each.english() for each in cautions(rereading)]
    assert said.endswith("in the new unit: A 2024.")
    with pytest.raises(Conflict, match="still in the old unit"):
        services.accept_rereading(analyst, rereading, "The upgrade")

    services.set_inputs(analyst, book, "A", {"ebit": None})
    jobs.drain()
    services.accept_rereading(analyst, reread(analyst, book), "The upgrade")
    assert Event.objects.get(action="upload.reread").after["cautions"] == []


def test_overrides_that_lose_their_row_or_hide_a_move_are_named(
    analyst, filed, upgrade, monkeypatch
):
    until = timezone.localdate() + timedelta(days=9)
    assignment, now = filed.portfolio.assignments.get(), dict(grades(current(filed.portfolio)))
    for code in "AB":
        other = next(k for k in assignment.current.version.definition.scale.keys if k != now[code])
        services.propose_override(analyst, assignment, code, "2024", other, "Committee", until)
    upgrade(READING)
    assert cautions(reread(analyst, filed.portfolio)) == []
    reads_as(
        monkeypatch, FILE.replace(b"A,2024,2,0.2", b"A,2024,0,-1").replace(b"B,2024", b"B,2023")
    )
    lost, hiding = (each.english() for each in cautions(reread(analyst, filed.portfolio)))
    assert lost.endswith("still needed: B 2024.")
    assert hiding.endswith("Review them: A 2024.")


def test_a_file_that_cannot_be_read_keeps_its_firms(analyst, filed, upgrade):
    upgrade(READING)
    FilePart.objects.update(data=b"rot")
    rereading = reread(analyst, filed.portfolio)
    (file,) = rereadings.file_outcomes(rereading)
    assert (file.outcome, "SHA-256" in file.messages[0]) == ("unreadable", True)
    assert accept(analyst, rereading) == [("A", "good"), ("B", "fair")]
    assert Event.objects.get(action="upload.reread").after["left"] == [filed.pk]
    assert corrections.touched_portfolios()


def test_firms_without_codes_keep_the_ones_they_were_given(analyst, filed, upgrade, monkeypatch):
    upload_files(analyst, filed.portfolio, [("b.csv", b"liquidity,margin\n2,0.2\n")])
    services.withdraw_upload(analyst, filed, "Wrong file")
    jobs.drain()
    ((code, _grade),) = grades(current(filed.portfolio))
    upgrade(READING)
    reads_as(monkeypatch, b"liquidity,margin\n2,0.02\n")
    assert accept(analyst, reread(analyst, filed.portfolio)) == [(code, "fair")]


def test_a_later_file_is_brought_to_the_unit_that_an_earlier_one_now_shows(
    analyst, small, upgrade, monkeypatch
):
    def file(unit, year, sales):
        text = f"firm_id,period,liquidity,margin,net_sales{unit}\nA,{year},2,0.2,{sales}\n"
        return [(f"{year}.csv", text.encode())]

    first, second = file(" (thousands)", 2023, 5), file(" (millions)", 2024, 7)
    with monkeypatch.context() as patch:
        reads_as(patch, file("", 2023, 5)[0][1])
        book = upload_files(analyst, "Units", first, rule_bases=[small]).portfolio
    upgrade(READING)
    upload_files(analyst, book, second)
    accept(analyst, reread(analyst, book))
    book.refresh_from_db()
    assert queries.firm_table(book.revision, "A")["net_sales"].to_list() == [5, 7000]


@pytest.mark.parametrize("change", ["data", "rules", "time", "accepted"])
def test_only_what_was_shown_can_be_accepted(analyst, filed, upgrade, upload, publish, change):
    upgrade(READING)
    rereading = reread(analyst, filed.portfolio)
    with pytest.raises(Refusal, match="Say why"):
        services.accept_rereading(analyst, rereading, " ")
    {
        "data": lambda: upload(filed.portfolio, firm("Z")),
        "rules": lambda: publish(rules(1.5)),
        "time": lambda: Rereading.objects.update(created_at=timezone.now() - timedelta(days=1)),
        "accepted": lambda: accept(analyst, rereading),
    }[change]()
    with pytest.raises(Conflict):
        services.accept_rereading(analyst, rereading, "The upgrade")


def test_uploads_are_still_append_only(filed):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        Upload.objects.update(edition=1)


@pytest.mark.parametrize(
    ("option", "answer", "choices", "control"),
    [("decimal", "point", [Choice("point", "A point")], "select"), ("period", "2024", [], "input")],
)
def test_the_pages_lead_through_a_question_to_new_grades(
    client, analyst, filed, upgrade, monkeypatch, option, answer, choices, control
):
    read = file_reading.read_tables

    def asking(_files, options, *more, **named):
        if not getattr(options, option):
            raise Question(option, choices, Sentence("test.ask", "Which?"))
        return read([("a.csv", FILE.replace(b"0.5", b"1.5"))], options, *more, **named)

    def post(name, key, **data):
        page = client.post(reverse(f"portfolios:{name}", args=[key]), data)
        jobs.drain()
        return client.get(page.url).text

    upgrade(READING)
    monkeypatch.setattr(file_reading, "read_tables", asking)
    client.force_login(analyst)
    book = filed.portfolio
    address = reverse("portfolios:corrections", args=[book.pk])
    assert address in client.get("/").text
    assert "Up to date" not in client.get(reverse("portfolios:list")).text
    assert address in client.get(book.get_absolute_url()).text
    assert "Files are read better." in client.get(address).text
    page = post("reread", book.pk)
    assert "Which?" in page
    assert re.search(f'<{control} [^>]*name="answer-{filed.pk}"', page)
    assert "stay as the earlier edition read them" in page
    page = post("answer_rereading", book.rereadings.first().pk, **{f"answer-{filed.pk}": answer})
    assert "Which?" not in page
    assert address not in post("accept_rereading", book.rereadings.first().pk, reason="Upgrade")
    assert grades(current(book)) == [("A", "good"), ("B", "good")]
    assert Upload.objects.first().reading["options"] == {option: answer}
    page = client.get(reverse("portfolios:data", args=[book.pk])).text
    assert "Replaced by a new reading" in page
    assert "Corrections accepted" in page
