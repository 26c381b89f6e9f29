import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from creditrules.errors import Refusal
from creditrules.ui import numbers


@pytest.mark.parametrize(
    ("value", "english", "ukrainian"),
    [
        (0.123456, "0.1235", "0,1235"),
        (-1234567.8, "−1,234,568", "−1\xa0234\xa0568"),
        (None, "—", "—"),
    ],
)
def test_a_number_is_shown_the_local_way(value, english, ukrainian):
    assert numbers.number(value) == english
    with translation.override("uk"):
        assert numbers.number(value) == ukrainian


@pytest.mark.parametrize(
    ("share", "shown"), [(0, "0.0%"), (1e-5, "<0.1%"), (0.99999, ">99.9%"), (1, "100.0%")]
)
def test_a_few_firms_are_never_rounded_to_none(share, shown):
    assert numbers.percent(share) == shown


@pytest.mark.parametrize(
    ("language", "typed", "value"),
    [
        ("en", "1,234.5", 1234.5),
        ("en", "1,234,567", 1234567),
        ("en", "−.5", -0.5),
        ("uk", "1,234", 1.234),
        ("uk", "1 234,5", 1234.5),
        ("uk", "0.25", 0.25),
    ],
)
def test_a_number_is_accepted_the_local_way(language, typed, value):
    with translation.override(language):
        assert numbers.parse(typed) == value


@pytest.mark.parametrize("typed", ["1,234", "1,5", "1 2", "nan", "1e999", "1_000", "5%", "٣"])
def test_what_could_be_misread_is_refused(typed):
    with pytest.raises(Refusal, match=r"such as 1234\.5"):
        numbers.parse(typed)


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["en", "uk"]))
def test_a_form_gives_back_the_number_it_was_given(value, language):
    with translation.override(language):
        assert numbers.parse(numbers.for_input(value)) == value
