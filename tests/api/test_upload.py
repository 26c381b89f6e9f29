import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from creditrules.jobs import services as jobs
from creditrules.portfolios.models import Run, StoredFile, Upload
from tests.api.firms import FIGURES, figures
from tests.formats.files import xlsx


def file(*rows, name="звіт.csv"):
    """Each row is a firm's code and its sales, as they are written."""
    lines = [("firm_id", "net_sales", *FIGURES), *((*row, *FIGURES.values()) for row in rows)]
    text = "".join(";".join(map(str, line)) + "\r\n" for line in lines)
    return SimpleUploadedFile(name, text.encode())


@pytest.fixture
def api(altman, as_analyst):
    return as_analyst


@pytest.fixture
def book(api):
    return f"portfolios/{api.post('portfolios/', {'name': 'Book'}, 201)['id']}/"


@pytest.fixture
def upload(api, book):
    def send(*files, status=201, key="", **fields):
        form = {"file": list(files), "rulebases": ["altman-z"], **fields}
        return api.post(
            book + "uploads/", None, status, form=form, headers={"Idempotency-Key": key}
        )

    return send


def scores(api, upload):
    jobs.drain()
    (run,) = upload["runs"]
    return {row["firm_id"]: row["score"] for row in api.rows(f"runs/{run}/results/")}


def test_an_upload_is_scored_and_keeps_its_original_and_its_problems(api, upload):
    rows = ("007", "1 500,0"), ("008", "oops")
    stored = upload(file(*rows))
    assert (stored["name"], stored["rows"], stored["problem_rows"]) == ("звіт.csv", 2, 1)
    assert scores(api, stored) == {"007": pytest.approx(4.115), "008": None}
    path = f"uploads/{stored['id']}/"
    assert api.get(path) == stored
    assert api.get(path + "file/").getvalue() == file(*rows).read()
    assert b"oops" in api.get(path + "problems/").getvalue()


def test_the_same_key_gives_the_first_upload_and_stores_nothing(upload):
    first = upload(file(("a", 1)), key="night-1")
    assert upload(file(("a", 1)), key="night-1") == first
    assert [model.objects.count() for model in (Upload, Run, StoredFile)] == [1, 1, 1]
    assert upload(file(("a", 2)), key="night-1", status=409)["error"]["code"] == "conflict"
    assert upload(file(("a", 2)), key="night-2")["id"] != first["id"]


def test_an_ambiguous_number_is_a_question_that_an_option_answers(api, upload):
    error = upload(file(("a", "1,500")), status=400)["error"]
    (detail,) = error["details"]
    assert (error["code"], detail["field"]) == ("question", "decimal")
    assert sorted(detail["choices"]) == ["comma", "point"]
    assert not Upload.objects.exists()
    assert scores(api, upload(file(("a", "1,500")), decimal="point")) == {"a": pytest.approx(4.115)}


def test_a_preview_shows_the_reading_and_stores_nothing(api):
    files = [file(("a", 1)), file(("b", 2), name="more.csv")]
    preview = api.post("uploads/preview/", form={"file": files, "columns": ["market_value="]})
    assert preview["firms"] == 2
    (feed,) = preview["rulebases"]
    assert (feed["can_score"], feed["lacking"]) == (False, ["market_value_to_liabilities"])
    assert not StoredFile.objects.exists()


def test_the_options_name_one_firm_and_several_sheets(api):
    sheets = {name: [["year", name], [2024, 5]] for name in ("equity", "cash", "revenue")}
    book = SimpleUploadedFile("a.xlsx", xlsx(sheets))
    form = {"file": book, "sheet": ["equity", "revenue"], "firm": "Q", "unit": "thousands"}
    preview = api.post("uploads/preview/", form=form)
    assert (preview["rows"], len(preview["accounts"])) == (1, 2)
    assert preview["accounts"][0] == (
        "a.xlsx [equity]: the firm Q; the period that ends on 2024-12-31; amounts in thousands of "
        "an unstated currency."
    )


def test_a_file_that_cannot_be_used_names_the_cause_and_stores_nothing(upload):
    lacking = SimpleUploadedFile("a.csv", b"firm_id,ebit\na,1\n")
    assert "total_assets" in upload(lacking, status=400)["error"]["message"].lower().replace(
        " ", "_"
    )
    upload(SimpleUploadedFile("a.xlsx", b"PK\x03\x04 cut short"), status=400)
    upload(file(("a", 1)), status=400, decimals="comma")
    upload(status=400)
    assert not StoredFile.objects.exists()


def test_a_firm_and_its_inputs_come_as_json_and_can_be_withdrawn(api, book):
    api.send("PUT", book + "rulebases/", {"rulebases": ["altman-z"]})
    firm = api.post(book + "firms/", {"firm_id": "a", "period": "2024", "values": figures(50)}, 201)
    assert scores(api, firm) == {"a": pytest.approx(2.665)}
    api.get(f"uploads/{firm['id']}/file/", 404)
    inputs = api.post(book + "inputs/", {"firm_id": "a", "values": {"market_value": 400}}, 201)
    assert scores(api, inputs) == {"a": pytest.approx(2.065)}
    revision = api.post(f"uploads/{inputs['id']}/withdraw/", {"reason": "Mistyped"})
    assert revision["uploads"] == [firm["id"]]
    assert [each["is_withdrawn"] for each in api.rows("uploads/")] == [True, False]


def test_a_version_offers_a_blank_workbook(api):
    assert api.get("rulebases/altman-z/versions/1/template/").getvalue().startswith(b"PK")


@pytest.mark.parametrize("factor", [100, 0.01])
def test_ratios_that_are_out_by_a_hundred_are_a_question(api, upload, factor):
    def book():
        firm = {"firm_id": "a", "net_sales": 1500, **FIGURES}
        firm["sales_to_assets"] = 1500 / FIGURES["total_assets"] * factor
        text = f"{','.join(firm)}\n{','.join(map(str, firm.values()))}\n"
        return SimpleUploadedFile("a.csv", text.encode())

    (detail,) = upload(book(), status=400)["error"]["details"]
    assert (detail["field"], sorted(detail["choices"])) == ("ratios", ["as-is", "percent"])
    assert scores(api, upload(book(), ratios="percent")) == {"a": pytest.approx(4.115)}
    assert scores(api, upload(book(), ratios="as-is")) == {"a": None}
