from pathlib import Path

import pytest

from scoring.definition import DefinitionError
from scoring.formats.rulebases.fis import read

FILE = (Path(__file__).parents[1] / "cases/padded.fis").read_text()


def imported(term):
    return read(FILE.replace("'trimf',[0 2 4 0]", term).encode(), "pad").definition


@pytest.mark.parametrize(
    ("term", "padding"),
    [("'trimf',[-2 -1 0{}]", " 0"), ("'gaussmf',[1 0{}]", " 0 0"), ("'gbellmf',[1 2 3{}]", " 0.0")],
)
def test_zeros_after_a_terms_parameters_change_nothing(term, padding):
    assert imported(term.format(padding)) == imported(term.format(""))


@pytest.mark.parametrize("term", ["'trimf',[0 2 4 3]", "'gaussmf',[1 2 0 5]", "'trimf',[0 0]"])
def test_other_numbers_are_not_padding(term):
    with pytest.raises(DefinitionError, match="Line 17"):
        imported(term)
