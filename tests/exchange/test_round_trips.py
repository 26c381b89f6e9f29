import io
import json
from pathlib import Path

import openpyxl
import pytest

import scoring
from scoring import builtin, language
from scoring import definition as d
from scoring.formats.rulebases import read_definition, write_definition
from scoring.formats.rulebases.workbook import layout
from tests.exchange.samples import refusal
from tests.support.random_definitions import embellished, random_definition


def there_and_back(definition, extension):
    exported = write_definition(definition, extension)
    assert exported.notes == ()
    return read_definition(exported.data, exported.file_name)


@pytest.mark.parametrize("extension", ["json", "xlsx"])
@pytest.mark.parametrize("slug", builtin.slugs())
def test_built_in_rule_bases_come_back_whole(slug, extension):
    back = there_and_back(builtin.definition(slug), extension)
    assert (back.definition.sha256, back.notes) == (builtin.definition(slug).sha256, ())


@pytest.mark.parametrize("extension", ["json", "xlsx"])
@pytest.mark.parametrize("method", d.METHOD_NAMES)
def test_random_rule_bases_with_awkward_words_and_numbers_come_back_whole(method, extension):
    for seed in range(5):
        definition = embellished(random_definition(seed, method, awkward=True), f"{method}{seed}")
        assert there_and_back(definition, extension).definition.as_json() == definition.as_json()


def test_an_empty_draft_comes_back_whole():
    definition = d.Definition(slug="new", method="mamdani", rules=[d.Rule()])
    assert there_and_back(definition, "xlsx").definition == definition


def test_a_workbook_saved_again_by_another_program_has_lost_nothing():
    definition = embellished(random_definition(7, "sugeno", awkward=True), 7)
    saved = io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(write_definition(definition, "xlsx").data)).save(saved)
    assert read_definition(saved.getvalue(), "saved.xlsx").definition == definition


def test_a_workbook_written_in_another_language_is_read_without_its_catalogue(monkeypatch):
    definition = builtin.definition("agency-rating")
    with monkeypatch.context() as patch:
        patch.setattr(language._translator, "gettext", lambda text: f"ї{text[::-1]}")
        patch.setattr(language._translator, "language", lambda: "uk")
        data = write_definition(definition, "xlsx").data
    rules = openpyxl.load_workbook(io.BytesIO(data))["їseluR"]
    assert [cell.value for cell in rules[20]][1:4] == ["С", "Н", "-"]
    back = read_definition(data, "uk.xlsx")
    assert (back.definition, back.notes) == (definition, ())


def test_the_workbook_has_a_place_for_every_field_of_a_definition():
    def codes(*sheets):
        return {field.code.rpartition(".")[2] for sheet in sheets for field in sheet.fields}

    nested = {"variables", "items", "groups", "rules", "quotas", "inference", "summation", "output"}
    nested |= {"scale", "stop_factors", "pins", "test_firms", "translations", "origin"}
    for model, placed in {
        d.Definition: codes(layout.SETTINGS) | nested,
        d.Inference: codes(layout.SETTINGS),
        d.Summation: codes(layout.SETTINGS),
        d.Output: codes(layout.SETTINGS) | {"terms"},
        d.Scale: codes(layout.SETTINGS) | {"grades"},
        d.Variable: codes(layout.VARIABLES)
        | {"steps", "terms", "boundaries", "intervals", "industry"},
        d.Term: codes(layout.TERMS) | {"shape"},
        d.Boundary: codes(layout.BOUNDARIES),
        d.Step: codes(layout.STEPS),
        d.Rule: codes(layout.RULES) | {"when"},
        d.Quota: codes(layout.QUOTAS) | {"shares"},
        d.Group: codes(layout.GROUPS),
        d.OutputTerm: codes(layout.OUTPUT) | {"shape", "coefficients"},
        d.Grade: codes(layout.SCALE),
        d.StopFactor: codes(layout.STOP_FACTORS),
        d.Item: codes(layout.ITEMS) | {"fallbacks"},
        d.Fallback: codes(layout.ITEMS),
        d.TestFirm: codes(layout.TEST_FIRMS) | {"values"},
    }.items():
        assert model.model_fields.keys() <= placed, model


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1251"])
def test_json_saved_by_notepad_is_read(encoding):
    definition = random_definition(0).replace(name="Оцінка позичальника")
    data = write_definition(definition, "json").data.decode().replace("\n", "\r\n").encode(encoding)
    assert read_definition(data, "rules.json").definition == definition


def test_a_wrong_json_field_is_named():
    data = random_definition(0).as_json()
    data["variables"][0]["wieght"] = 2
    assert "variables.0.wieght" in refusal(json.dumps(data).encode(), "rules.json")


def test_the_manual_names_every_json_field_and_its_example_scores():
    manual = (Path(__file__).parents[2] / "docs/rule-base-files.md").read_text(encoding="utf-8")
    schema = d.Definition.model_json_schema()["$defs"]
    fields = {field for model in schema.values() for field in model["properties"]}
    assert {field for field in fields if f"`{field}`" not in manual} == set()
    example = read_definition(manual.split("```json")[1].split("```")[0].encode(), "a.json")
    firms = {"current_assets": [2, 1], "current_liabilities": [1, 1]}
    assert list(scoring.compile(example.definition).evaluate(firms).grade) == ["sound", "weak"]
