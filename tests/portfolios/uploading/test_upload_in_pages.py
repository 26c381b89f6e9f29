import csv

import pytest
from django.urls import reverse

from creditrules.portfolios import queries
from creditrules.portfolios.models import Assignment, Portfolio, StagedFile, StoredFile, Upload
from tests.formats.files import filing, xlsx
from tests.portfolios.uploading.samples import FIRMS, HEADER, SLUG, SOUND, scores

AMBIGUOUS = f"firm_id;{HEADER.replace(',', ';')}\nA;5,000;3,000;10,000;1,000;1,000;5,000\n"
MISNAMED = FIRMS.replace("equity", "Own funds")
CORRECTION = {"column:own_funds:Own funds": "equity"}


def downloaded(response):
    return list(csv.DictReader(response.content.decode("utf-8-sig").splitlines()))


def test_the_preview_shows_what_the_file_can_feed_and_adds_nothing_to_a_portfolio(uploader):
    page = uploader.send(FIRMS)
    assert [(f.version.definition.slug, f.scored, f.tried) for f in page.context["fed"]] == [
        (SLUG, 1, 3)
    ]
    assert "Lacks: Market value to liabilities, Sales to assets" in page.text
    assert "“5O” is not a number" in page.text
    assert not Portfolio.objects.exists()


def test_storing_scores_the_firms_and_keeps_the_original(uploader):
    uploader.send(FIRMS)
    page = uploader.store(SLUG, reason="Year end")
    upload = Upload.objects.get()
    assert page.request["PATH_INFO"] == upload.portfolio.get_absolute_url()
    assert (upload.portfolio.name, upload.reason, upload.file.read()) == (
        "Loans",
        "Year end",
        FIRMS.encode(),
    )
    assert scores() == {"00000007": pytest.approx(3.36), "B": None, "C": None}


def test_storing_twice_stores_once(uploader):
    uploader.send(FIRMS)
    uploader.store(SLUG)
    uploader.store(SLUG)
    assert Upload.objects.count() == 1


def test_a_rule_base_that_the_file_cannot_feed_is_refused_and_nothing_is_half_stored(uploader):
    uploader.send(FIRMS)
    assert "without columns for" in uploader.store("altman-z").text
    assert not Portfolio.objects.exists()
    uploader.store(SLUG)
    assert Upload.objects.get().file.read() == FIRMS.encode()


def test_a_file_that_cannot_be_read_says_why_and_can_be_discarded(uploader):
    assert "The file is empty." in uploader.send(b"").text
    uploader.client.post(uploader.address + "discard/")
    assert not StagedFile.objects.exists()
    assert not StoredFile.objects.exists()


def test_a_taken_name_is_refused_before_the_file_is_kept(uploader):
    Portfolio.objects.create(name="Loans")
    assert "already a portfolio named" in uploader.send(FIRMS).text
    assert not StagedFile.objects.exists()


def test_a_question_is_asked_and_its_answer_remembered_unless_the_next_file_speaks(uploader):
    assert "is ambiguous" in uploader.send(AMBIGUOUS).text
    assert (
        uploader.post(asked="decimal", answer="point").context["preview"].table["equity"][0] == 5000
    )
    uploader.store(SLUG)
    again = uploader.send(AMBIGUOUS, name="next.csv", portfolio=Portfolio.objects.get().pk)
    assert again.context["preview"].table["equity"][0] == 5000
    assert "an earlier file like it" in again.text
    plain = uploader.send(AMBIGUOUS.replace("3,000", "3,5"), portfolio=Portfolio.objects.get().pk)
    assert plain.context["preview"].table["equity"][0] == 5


def test_a_corrected_column_is_remembered_for_everyone_and_can_be_taken_back(
    uploader, uploader_of, methodologist
):
    assert not uploader.send(MISNAMED).context["fed"]
    assert uploader.post(step="read", **CORRECTION).context["fed"]
    uploader.store(SLUG)
    other = uploader_of(methodologist)
    assert other.send(MISNAMED, portfolio=Portfolio.objects.get().pk).context["fed"]
    assert not other.post(step="read", **{"column:equity:Own funds": "*"}).context["fed"]


def test_a_correction_is_shown_before_it_is_stored(uploader):
    uploader.send(MISNAMED)
    page = uploader.store(SLUG, **CORRECTION)
    assert "corrections are applied" in page.text
    assert "checked" in page.text
    assert not Upload.objects.exists()


def test_a_correction_that_spoils_the_reading_can_be_undone(uploader):
    uploader.send(FIRMS)
    assert "cannot be the header" in uploader.post(step="read", header_row="99").text
    assert "whole number" in uploader.post(step="read", header_row="x").text
    assert uploader.post(step="reset").context["preview"].rows == 3


def test_expert_inputs_join_on_the_firms_code_even_without_its_zeros(uploader):
    uploader.send(FIRMS)
    uploader.store(SLUG)
    inputs = "Код,Current assets\n7,60\nC,50\nZ,1\n"
    page = uploader.send(inputs, portfolio=Portfolio.objects.get().pk, kind="inputs")
    assert page.context["preview"].matched == 2
    uploader.store()
    assert scores() == {"00000007": pytest.approx(4.016), "B": None, "C": pytest.approx(3.36)}


def test_numbered_firms_never_replace_those_of_an_earlier_file(uploader):
    uploader.send(f"{HEADER}\n{SOUND}\n")
    uploader.store(SLUG)
    uploader.send(f"{HEADER}\n6{SOUND[1:]}\n", portfolio=Portfolio.objects.get().pk)
    uploader.store()
    assert sorted(scores().values()) == pytest.approx([3.36, 4.016])


def test_filings_sent_together_make_one_firm(uploader):
    balance = {"B1195": 50, "B1695": 50, "B1300": 100, "B1495": 50}
    forms = filing("S0100115", balance), filing("S0100215", {"A2190": 10, "A2290": 10})
    assert "2290 − 2295" in uploader.send(*forms, name="filing.xml").text
    uploader.store(SLUG)
    assert scores() == {"00012345": pytest.approx(0.672 + 1.05)}
    assert (
        uploader.client.get(reverse("uploading:detail", args=[Upload.objects.get().pk])).status_code
        == 200
    )


def test_problem_rows_download_before_and_after_storing_and_mend_the_portfolio(
    uploader, client_of, auditor
):
    uploader.send(FIRMS)
    before = downloaded(uploader.store(SLUG, step="problems"))
    uploader.store(SLUG)
    scores()
    upload = Upload.objects.get()
    response = client_of(auditor).get(reverse("uploading:problems", args=[upload.pk]))
    for rows in (before, downloaded(response)):
        assert [(row["firm_id"], row["source_row"]) for row in rows] == [("B", "3"), ("C", "4")]
        assert "“5O”" in rows[0]["problem"]
        assert "Current assets" in rows[1]["problem"]
    uploader.send(response.content.replace(b",5O,", b",50,"), portfolio=upload.portfolio_id)
    uploader.store()
    assert scores()["B"] == pytest.approx(3.36)


def test_users_text_stays_text_in_every_page(uploader):
    text = FIRMS.replace("B,", "<b>B,").replace("year", "<b>year").replace("5O", "<b>")
    preview = uploader.send(text, name="<b>.csv")
    stored = uploader.store(SLUG, reason="<b>")
    detail = uploader.client.get(reverse("uploading:detail", args=[Upload.objects.get().pk]))
    for page in (preview, stored, detail):
        assert "&lt;b&gt;" in page.text
        assert "<b>" not in page.text


def test_a_preview_is_its_senders_alone(uploader, client_of, methodologist, auditor):
    uploader.send(FIRMS)
    assert client_of(methodologist).get(uploader.address).status_code == 404
    assert client_of(auditor).post(reverse("uploading:new")).status_code == 403


def test_a_methodologist_may_store_data_but_not_have_it_graded(uploader_of, methodologist):
    uploader = uploader_of(methodologist)
    uploader.send(FIRMS)
    assert uploader.store(SLUG).status_code == 403
    uploader.store()
    assert not Portfolio.objects.get().assignments.exists()


def test_a_typed_firm_joins_two_statements_and_is_not_remembered(uploader):
    balance = "Item,2024\nTotal assets,1000\nCurrent assets,400\nCurrent liabilities,250\n"
    files = balance + "Equity,400\nRetained earnings,120\n", "Item,2024\nRevenue,900\nEBIT,80\n"
    assert "send the balance sheet (Form 1)" in uploader.send(files[1]).text
    assert "what is its code?" in uploader.send(*files).text
    said = "the firm QLM; the period that ends on 2024-12-31"
    assert said in uploader.post(asked="firm", answer="QLM").text
    uploader.post(period="2024", unit="millions", decimal="point")
    uploader.store(SLUG)
    assert scores() == {"QLM": pytest.approx(2.6128)}
    address = reverse("uploading:detail", args=[Upload.objects.get().pk])
    assert said in uploader.client.get(address).text
    assert "what is its code?" in uploader.send(*files, portfolio=Portfolio.objects.get().pk).text
    assert StagedFile.objects.latest("pk").options["options"].keys() <= {"decimal"}


def test_several_sheets_are_ticked_and_unticked(uploader):
    uploader.send(xlsx({name: [["firm_id", "cash"], [name, 1]] for name in "ABC"}))
    page = uploader.post(asked="sheet", answer=["A", "C"])
    assert page.context["preview"].table["firm_id"].to_list() == ["A", "C"]
    assert "Which is to be read?" in uploader.post(sheet="").text


@pytest.mark.parametrize(
    ("ratio", "offer"), [(100, "They are percentages"), (0.01, "Multiply them by 100")]
)
def test_ratios_that_are_out_by_a_hundred_are_asked_about_and_mended(uploader, ratio, offer):
    page = uploader.send(f"firm_id,{HEADER},equity_to_liabilities\nA,{SOUND},{ratio}\n")
    assert offer in page.text
    uploader.post(asked="ratios", answer="percent")
    uploader.store(SLUG)
    assert scores() == {"A": pytest.approx(3.36)}


def test_an_item_that_lacks_lines_is_flagged_in_the_stored_grade_until_it_is_replaced(uploader):
    def exported():
        scores()
        return next(queries.export_frames(Assignment.objects.get().current)).row(0, named=True)

    uploader.send(
        "firm_id,line_1195,line_1595,line_1695,line_1300,line_1420,ebit\nA,50,20,30,100,10,10"
    )
    uploader.store(SLUG)
    row = exported()
    assert (row["score"], row["flags"]) == (pytest.approx(3.36), "estimated")
    assert "Counted without lines that the file does not have" in row["notes"]
    uploader.send(
        "firm_id,total_liabilities\nA,50", portfolio=Portfolio.objects.get().pk, kind="inputs"
    )
    uploader.store()
    assert exported()["flags"] == ""
