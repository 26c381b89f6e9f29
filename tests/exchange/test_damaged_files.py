"""Whatever a file holds, it is read or refused with a cause, within the limits."""

import html
import io
import json
import random
import re
import zipfile

import pytest

import scoring
from scoring.definition import DefinitionError
from scoring.formats.rulebases import READABLE, limits, read_definition, write_definition
from tests.exchange.samples import LOAN, LOAN_FIS, LOAN_FLL, refusal
from tests.support.random_definitions import AWKWARD_TEXTS, random_definition

WORDS = (
    *("", "0", "-1", "1e999", "nan", "inf", "-inf", "1_0", "٣", "0.5", "9" * 400, "x" * 300),
    *("(", ")", "[", "]", "'", ":", "=", ",", "\n", "not", "and", "or", "any", "null", "{}"),
    *("Linear", "Constant", "Discrete", "GaussianProduct", "constant", "rampmf", "sugeno"),
    *AWKWARD_TEXTS,
)


def mangled(tokens, rng):
    parts = list(tokens)
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(parts))
        parts[at : at + rng.choice((0, 1, 1, 1, 9))] = [rng.choice((*WORDS, *parts[::3]))]
    return "".join(parts)


def outcome(data, name):
    try:
        return read_definition(data, name).definition
    except DefinitionError as error:
        cause = str(error)
    assert cause
    assert "\n" not in cause
    return None


@pytest.mark.parametrize("extension", ["fll", "fis", "json"])
def test_mangled_text_is_refused_in_one_line_or_gives_a_rule_base_that_scores(extension):
    rng, read = random.Random(extension), 0
    texts = [
        write_definition(random_definition(1, method, split_terms=False), extension).data.decode()
        for method in ("sugeno", "mamdani")
    ]
    texts.append(LOAN.get(extension, texts[0]))
    tokens = [re.findall(r"[\w.]+|\s+|.", text) for text in texts]
    for _ in range(400):
        definition = outcome(mangled(rng.choice(tokens), rng).encode(), f"a.{extension}")
        read += definition is not None
        if definition and extension != "json":
            firm = {variable.key: [0.5] for variable in definition.variables}
            assert len(scoring.compile(definition).evaluate(firm)) == 1
    assert 10 < read < 300


def test_a_fis_file_cut_short_anywhere_is_refused():
    whole = LOAN_FIS.strip().encode()
    assert not any(outcome(whole[:length], "a.fis") for length in range(len(whole)))


def repacked(data, part, change):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return packed.getvalue()


def test_a_workbook_with_mangled_cells_is_read_or_refused():
    rng, data = random.Random(0), write_definition(random_definition(2), "xlsx").data

    def mangle(xml):
        cell = rng.choice(list(re.finditer(rb'(<c r="\w+")[^>/]*><v>[^<]*</v></c>', xml)))
        word = html.escape(rng.choice(WORDS[:30])).encode()
        new = rng.choice(
            (
                b' t="inlineStr"><is><t>%s</t></is></c>' % word,
                b' t="s"><v>%d</v></c>' % rng.randrange(200),
                b"><v>%s</v></c>" % word,
                b' t="b"><v>1</v></c>',
                b"/>",
            )
        )
        return xml[: cell.start()] + cell[1] + new + xml[cell.end() :]

    parts = [f"xl/worksheets/sheet{number}.xml" for number in (1, 2, 3, 4, 6, 9, 10, 17)]
    found = [outcome(repacked(data, part, mangle), "a.xlsx") for part in parts * 3]
    assert 2 < found.count(None) < len(found) - 2


@pytest.mark.parametrize("extension", READABLE)
def test_a_file_of_another_kind_is_refused(extension):
    files = {
        each: write_definition(random_definition(0, split_terms=False), each).data
        for each in READABLE
    }
    cut = files["xlsx"][:2000]
    for data in (
        b"",
        b" \n",
        bytes(range(256)),
        b"[" * 100_000,
        b"a,b\n1,2\n",
        cut,
        *files.values(),
    ):
        assert (outcome(data, f"a.{extension}") is not None) == (data is files[extension])


def test_an_unknown_extension_is_refused_with_the_known_ones():
    assert ".json, .xlsx, .fis, .fll" in refusal(b"x", "rules.fcl")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lambda: "#" * (limits.FILE_BYTES + 1), "limit of 16 MB"),
        (lambda: LOAN_FLL + "\n" * limits.LINES, "100000 lines"),
        (lambda: LOAN_FLL + "#" * (limits.LINE_LENGTH + 1), "50000 characters"),
        (lambda: LOAN_FLL + "rule: x\n" * limits.RULES, "20000 rules"),
        (lambda: LOAN_FLL + "InputVariable: x\n" * limits.VARIABLES, "500 variables"),
        (lambda: LOAN_FLL + "InputVariable: x\n" + "term: x\n" * 1001, "1000 terms"),
        (lambda: LOAN_FLL + "rule: if " + "(" * 5000, "too intricate"),
        (
            lambda: LOAN_FLL + "rule: if " + "(debt is small or debt is large) and " * 40,
            "too intricate",
        ),
    ],
)
def test_past_a_limit_the_refusal_names_it(text, cause):
    assert cause in refusal(text().encode(), "a.fll")


def test_json_has_the_same_limits():
    data = random_definition(0).as_json() | {"rules": [{}] * (limits.RULES + 1)}
    assert "20000 rules" in refusal(json.dumps(data).encode(), "a.json")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            lambda xml: xml.replace(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
            "entities",
        ),
        (lambda xml: xml.replace(b'r="A2"', b'r="CV100000"'), "3000000 cells"),
        (lambda xml: xml + b" " * limits.UNPACKED_BYTES, "64 MB"),
    ],
)
def test_a_workbook_past_a_limit_is_refused_before_it_is_loaded(change, cause):
    data = write_definition(random_definition(0), "xlsx").data
    assert cause in refusal(repacked(data, "xl/worksheets/sheet1.xml", change), "a.xlsx")
