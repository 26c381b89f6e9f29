import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from creditrules.rulebases import services
from creditrules.rulebases.models import Draft, RuleBase
from creditrules.rulebases.queries import live_version
from scoring import builtin
from tests.rulebases.pages import section, source, text, words
from tests.support.drafts import small_matrix, taking_score_of, with_rule

pytestmark = pytest.mark.django_db

ENDLESS_PIN = taking_score_of("a", "small").replace(
    pins=[{"version": 10**30, "definition": small_matrix()}]
)


def upload(client, data, name="rules.json", into=":named"):
    form = {"file": SimpleUploadedFile(name, data), "into": into}
    return client.post("/rulebases/import/", form, follow=True)


def test_a_file_arrives_as_a_draft_with_its_difference_shown(first, as_author, stricter):
    response = upload(as_author, stricter.to_json().encode())
    assert "changed from 1 to 1.5" in words(section(response, "difference"))
    assert (response.context["draft"].state, live_version("small")) == ("editing", first)


@pytest.mark.parametrize(
    ("named", "into", "slug"),
    [
        ("other", ":named", "other"),
        ("small", ":new", "small-2"),
        ("other", "small", "small"),
        ("New", ":named", "new-2"),
    ],
)
def test_the_methodologist_chooses_where_a_file_goes(first, as_author, named, into, slug):
    draft = upload(as_author, small_matrix(named).to_json().encode(), into=into).context["draft"]
    assert (draft.rule_base.slug, draft.definition.slug) == (slug, slug)


def test_an_upstream_that_the_file_does_not_pin_is_the_live_one(first, as_author):
    data = taking_score_of("down", "small").to_json().encode()
    assert (
        upload(as_author, data).context["draft"].definition.pins[0].definition == first.definition
    )


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.json", b"{", "not valid JSON"),
        ("a.txt", b"{}", "not a rule-base file"),
        ("a.json", b"", "empty"),
        ("a.json", with_rule(small_matrix(), 2, then="X").to_json().encode(), "the grade “X”"),
        ("a.json", taking_score_of("a", "absent").to_json().encode(), "“absent”"),
        ("a.json", ENDLESS_PIN.to_json().encode(), "cannot have a version"),
    ],
    ids=["broken", "extension", "empty", "reference", "upstream", "pin"],
)
def test_a_bad_file_is_refused_with_its_cause_and_leaves_nothing(as_author, name, data, cause):
    assert cause in text(upload(as_author, data, name))
    assert not RuleBase.objects.exists()


@pytest.mark.parametrize("extension", ["json", "xlsx"])
def test_a_download_imports_again_with_nothing_changed(methodologist, as_author, extension):
    original = services.propose(methodologist, builtin.definition("mamdani-credit"))
    download = as_author.get(original.url("download", extension))
    name = f"mamdani-credit-draft-{original.pk}.{extension}"
    assert download["Content-Disposition"] == f'attachment; filename="{name}"'
    imported = upload(as_author, download.content, name).context["draft"]
    assert (imported.sha256, Draft.objects.count()) == (original.sha256, 2)


def test_what_a_format_cannot_hold_is_said_before_the_download(methodologist, as_auditor):
    mamdani = services.create_rulebase(methodologist, "Trade", "mamdani")
    offers = source(as_auditor.get(mamdani.url("export"))).split('class="offer"')[1:]
    assert ["cannot hold:" in offer for offer in offers[:4]] == [False, False, True, True]
    assert "formula" in words(offers[2]).lower()
    assert b"skfuzzy" in as_auditor.get(mamdani.url("download", "py")).content

    quotas = services.propose(methodologist, builtin.definition("agency-rating"))
    assert quotas.url("download", "fis") not in source(as_auditor.get(quotas.url("export")))
    assert as_auditor.get(quotas.url("download", "fis")).status_code == 400


def test_a_name_in_any_alphabet_is_a_safe_file_name(first, methodologist, as_auditor):
    draft = services.copy_rulebase(methodologist, first, 'Я"\r\n;')
    disposition = as_auditor.get(draft.url("download", "json"))["Content-Disposition"]
    assert disposition == f"attachment; filename*=utf-8''%D1%8F-draft-{draft.pk}.json"


def test_the_blank_template_has_the_rule_bases_columns(first, as_auditor):
    sheet = load_workbook(io.BytesIO(as_auditor.get(first.url("template")).content)).worksheets[0]
    assert {"liquidity", "margin"} <= {str(cell.value).lower() for cell in sheet[1]}
