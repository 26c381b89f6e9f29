import json
import math

import pytest

from scoring import editions
from scoring.table import table_from_records
from tests.editions.digests import RECORD, digest, digests
from tests.support.scoring import define

KEPT = json.loads(RECORD.read_text())["editions"]


def test_results_change_only_with_the_edition():
    advice = "See “A correction” in docs/architecture.md."
    assert digests() == KEPT.get(str(editions.EDITION)), advice


def test_every_edition_is_recorded_and_names_what_it_corrects():
    assert list(KEPT) == [str(number) for number in range(1, editions.EDITION + 1)]
    assert {each.edition for each in editions.CORRECTIONS} == set(range(2, editions.EDITION + 1))
    assert len({each.key for each in editions.CORRECTIONS}) == len(editions.CORRECTIONS)


@pytest.mark.parametrize("number", [0.0, 0.12345675, 1 / 3, 123456.785])
def test_a_digest_overlooks_the_last_bit_and_no_real_change(number):
    below, above = (math.nextafter(number, end) for end in (-math.inf, math.inf))
    assert digest([below]) == digest([above]) != digest([number * 1.00001 + 1e-6])


def bears(key, variable, table):
    (correction,) = [each for each in editions.engine_corrections(1) if each.key == key]
    return correction.bears_on(define(method="sum", variables=[variable]), table).to_list()


@pytest.mark.parametrize(
    ("formula", "assets", "expected"),
    [
        ("average(total_assets)", [1, None, 3], [False, False, True]),
        ("previous(total_assets)", [1, None, None], [False, False, True]),
        ("average(total_assets)", [1, 2, 3], [False] * 3),
        ("average(total_assets)", [None, None, 3], [False] * 3),
        ("total_assets", [1, None, 3], [False] * 3),
    ],
)
def test_the_earlier_period_bears_only_after_a_gap(formula, assets, expected):
    firm = [{"firm_id": "A", "period": 2022 + n, "total_assets": x} for n, x in enumerate(assets)]
    variable = {"key": "size", "formula": formula}
    assert bears("earlier_period", variable, table_from_records(firm)) == expected


@pytest.mark.parametrize("percent", [True, False])
def test_the_industry_average_bears_only_with_a_percent_sign(percent):
    table = table_from_records([{"roe": 12, "roe_industry_average": 0.15}] * 2)
    table = table.with_columns(**{"roe_industry_average:percent": table["firm_id"] == "1"})
    variable = {"key": "roe", "percent": percent, "industry": {"below": 0.9, "above": 1.1}}
    assert bears("percent_industry_average", variable, table) == [percent, False]
