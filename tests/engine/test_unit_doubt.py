import pytest

import scoring
from scoring import builtin
from scoring.table import table_from_records

SYSTEM = scoring.compile(builtin.definition("altman-z"))


def doubted(*rows):
    """Each row is a firm, a year, total assets, current assets and sales."""
    names = ("firm_id", "period", "total_assets", "current_assets", "net_sales")
    table = table_from_records(dict(zip(names, row, strict=True)) for row in rows)
    found = zip(rows, SYSTEM.evaluate(table).flags, strict=True)
    return sorted(f"{row[0]}{row[1]}" for row, codes in found if "unit_doubt" in codes)


def test_both_sides_of_a_leap_are_flagged_in_any_order_of_rows():
    rows = [("A", 2024, 5e6, 2e6, 7e6), ("B", 2023, 1, 1, 1), ("A", 2021, 4e3, 2e3, 6e3)]
    rows += [("A", 2023, 5e3, 2e3, 7e3), ("B", 2024, 2, 2, 2)]
    assert doubted(*rows) == doubted(*reversed(rows)) == ["A2023", "A2024"]


def test_one_form_in_another_unit_is_flagged_across_a_period_that_lacks_it():
    rows = ("A", 2022, 50, 20, 70_000), ("A", 2023, 50, 20, None), ("A", 2024, 50, 20, 75)
    assert doubted(*rows) == ["A2022", "A2024"]


@pytest.mark.parametrize(
    "later",
    [
        ("B", 2024, 5e6, 2e6, 7e6),
        ("A", 2024, 495e3, 198e3, 693e3),
        ("A", 2024, 5e6, 3e3, 7e3),
        ("A", 2024, 0, 0, 0),
        ("A", None, 5e6, 2e6, 7e6),
    ],
)
def test_other_firms_growth_one_purchase_zeros_and_undated_rows_are_not(later):
    assert doubted(("A", 2023, 5e3, 2e3, 7e3), later) == []


def test_a_period_with_two_rows_has_the_flag_on_both():
    rows = ("A", 2022, 5e6, 2e6, 7e6), ("A", 2023, 5e3, 2e3, 7e3), ("A", 2023, 5e3, 2e3, 7e3)
    assert doubted(*rows, ("A", 2024, 5e3, 2e3, 7e3)) == ["A2022", "A2023", "A2023"]
