import pytest

from scoring.formats.tables import ReadError, read_tables
from tests.formats.files import cells, known, warnings

STATEMENTS = "firm_id,year,cash\n00000007,2023,1\n00000007,2024,2\nB,2024,3\n"


def read(*texts):
    return read_tables(
        [(f"{n}.csv", text.encode()) for n, text in enumerate(texts, 1)], None, known()
    )


def test_files_of_the_same_kind_follow_each_other_each_in_its_own_style():
    reading = read("firm_id,cash\nA,1.234\n", "firm_id;cash;equity\nB;1.234;0,5\n")
    assert cells(reading, "firm_id", "cash", ":source") == {
        "firm_id": ["A", "B"],
        "cash": [1.234, 1234],
        ":source": ["1.csv", "2.csv"],
    }


def test_firms_without_codes_are_numbered_on_and_never_joined():
    assert read("cash\n1\n2\n", "equity\n3\n").table["firm_id"].to_list() == ["1", "2", "3"]


@pytest.mark.parametrize("order", [1, -1])
def test_inputs_without_periods_join_every_period_of_their_firm(order):
    reading = read(*[STATEMENTS, "firm_id,credit_history\n7,6\nZ,1\n"][::order])
    assert cells(reading, "firm_id", "cash", "credit_history") == {
        "firm_id": ["00000007", "00000007", "B", "Z"],
        "cash": [1, 2, 3, None],
        "credit_history": [6, 6, None, 1],
    }
    assert "The first is Z" in warnings(reading)


def test_inputs_with_periods_join_those_periods_and_say_where_they_came_from():
    table = read(STATEMENTS, "firm_id,year,equity\nB,2024,9\n00000007,2023,oops\n").table
    assert table.select("equity", "equity:text").rows() == [(None, "oops"), (None, None), (9, None)]
    assert table.select("equity:origin", "equity:row").row(0) == ("2.csv", 3)


def test_inputs_that_give_a_firm_twice_cannot_be_joined():
    with pytest.raises(ReadError, match="more than one row for the firm B"):
        read(STATEMENTS, "firm_id,credit_history\nB,6\nB,1\n")


def test_a_firm_and_period_in_two_files_is_reported():
    assert "repeated" in warnings(read(STATEMENTS, "firm_id,year,cash\nB,2024,4\n"))


def test_a_line_that_one_file_lacks_is_not_zero_there():
    reading = read("firm_id,1195,1695\nA,1,2\n", "firm_id,1195\nB,3\n")
    assert reading.table["current_liabilities"].to_list() == [2, None]


def test_a_refusal_names_its_file():
    with pytest.raises(ReadError, match=r"2\.csv: The file is empty"):
        read(STATEMENTS, "")
