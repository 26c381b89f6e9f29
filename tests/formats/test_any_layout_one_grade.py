"""One firm's statements, however they are written, get its grade or a question."""

import os
import random
from collections import Counter

import pytest

from scoring import builtin
from scoring.formats.tables import Options, Question, read_tables
from scoring.results_table import score_table
from scoring.system import System
from tests.formats.files import delimited, xlsx

WRITINGS = int(os.environ.get("LAYOUT_EXAMPLES", "40"))
CODE = "03999001"
# In thousands of hryvnias; the flows are for twelve months.
BALANCE = [
    (12000, 1300, "Total assets", "Валюта балансу"),
    (4800, 1195, "Current assets", "Оборотні активи"),
    (3000, 1695, "Current liabilities", "Поточні зобов'язання"),
    (4200, 1495, "Equity", "Власний капітал"),
    (1500, 1420, "Retained earnings", "Нерозподілений прибуток"),
]
INCOME = [
    (9600, 2000, "Revenue", "Чистий дохід від реалізації"),
    (720, 2290, "Profit before tax", "Прибуток до оподаткування"),
    (240, 2250, "Interest expense", "Фінансові витрати"),
]
# Altman's Z'', by its formula.
SCORE = (6.56 * (4800 - 3000) + 3.26 * 1500 + 6.72 * (720 + 240)) / 12000 + 1.05 * 4200 / 7800
UNITS = {
    "ones": (1000, ["грн", "UAH", "у гривнях", "in UAH", "₴", "hryvnias"]),
    "thousands": (
        1,
        [
            "тис. грн",
            "тис.грн.",
            "UAH '000",
            "in thousands of UAH",
            "kUAH",
            "тисяч гривень",
            "тыс. грн",
            "000s",
            "UAH ths",
            "т.грн",
            "x1000",
            "₴ тис.",
        ],
    ),
    "millions": (
        0.001,
        [
            "млн грн",
            "UAH m",
            "in millions",
            "млн. грн.",
            "UAH mln",
            "мільйонів гривень",
            "UAH mm",
            "MUAH",
            "mio UAH",
        ],
    ),
}
# By the months covered: the last day, and spellings of that day and of the span.
PERIODS = {
    12: (
        "2024-12-31",
        ["2024", "31.12.2024", "31 грудня 2024 р.", "01.01.2025", "December 31, 2024", "FY2024"],
        ["2024", "2024 рік", "2024 рiк", "year ended 31 December 2024", "01.01.2024 - 31.12.2024"],
    ),
    9: (
        "2024-09-30",
        ["30.09.2024", "30 вересня 2024 року", "1 жовтня 2024", "Sep 30, 2024", "2024-09-30"],
        [
            "9 місяців 2024",
            "9M 2024",
            "9M24",
            "три квартали 2024",
            "дев'ять місяців 2024",
            "Q1-Q3 2024",
            "YTD Sep 2024",
            "січень-вересень 2024",
            "nine months ended 30.09.2024",
        ],
    ),
    6: (
        "2024-06-30",
        ["30.06.2024", "30 червня 2024 р.", "01 липня 2024", "30-Jun-2024", "30/06/2024"],
        [
            "I півріччя 2024",
            "H1 2024",
            "1H24",
            "6 міс. 2024",
            "half-year 2024",
            "01-06.2024",
            "Jan–Jun 2024",
            "1 пiврiччя 2024 р.",
            "перші півроку 2024",
        ],
    ),
    3: (
        "2024-03-31",
        ["31.03.2024", "31 березня 2024", "March 31, 2024"],
        ["I квартал 2024", "Q1 2024", "3 months ended 31 March 2024", "1 кв. 2024"],
    ),
}
FIRMS = [
    [],
    [["ЄДРПОУ", CODE]],
    [[f"Код за ЄДРПОУ: {CODE[1:]}"]],
    [["Підприємство", "ТОВ «Нива»", "за ЄДРПОУ", CODE]],
    [["Company: Nyva LLC"]],
    [["ТОВ «Нива»"]],
    [["за ЄДРПОУ", *CODE]],
    [[f"Ідентифікаційний код {CODE[:4]} {CODE[4:]}"]],
]


def table(rng, items, period, unit, share):
    """One statement's rows. `unit` is None if it is to state none."""
    factor, words = UNITS[unit or "thousands"]
    said = rng.choice(words) if unit else ""
    where = rng.choice(["title", "label", "heading", "items"]) if unit else ""
    language = rng.choice([2, 3])
    names = [item[language] + (f", {said}" if where == "items" else "") for item in items]
    values = [round(item[0] * factor * (share if item in INCOME else 1), 6) for item in items]
    title = {"title": [[f"({said})"]], "label": [[f"Одиниця виміру: {said}"]]}.get(where, [])
    if where != "heading" and rng.random() < 0.35:
        firm = rng.choice([{}, {"firm_id": CODE}, {"ЄДРПОУ": CODE[1:]}])
        if rng.random() < 0.5:
            return [*title, [*firm, "Період", *names], [*firm.values(), period, *values]]
        return [[f"Звіт за {period}"], *title, [*firm, *names], [*firm.values(), *values]]
    heading, title = period, [*rng.choice(FIRMS), *title]
    if rng.random() < 0.5:
        flows = items[-1] in INCOME
        heading = "За звітний період" if flows else "На кінець звітного періоду"
        lead = rng.choice(["за", "for"] if flows else ["на", "станом на", "as at"])
        title += [rng.choice([[f"{lead} {period}"], [lead, *period.split()]])]
    heading += rng.choice([f", {said}", f" ({said})", f"\n{said}"]) if where == "heading" else ""
    return [*title, ["Стаття", heading], *map(list, zip(names, values, strict=True))]


def file_of(rng, rows):
    if rng.random() < 0.15:
        return xlsx({"Sheet1": rows})
    return delimited([[f'"{cell}"' for cell in row] for row in rows], ",").encode()


def writing(rng):
    """Some files, and the true answer to each question."""
    months = rng.choice(list(PERIODS))
    end, days, spans = PERIODS[months]
    units = [rng.choice([*UNITS, None]) for _ in range(2)]
    shape = rng.choice(["whole", "files", "files", "sheets"])
    if shape == "whole":
        tables = [table(rng, BALANCE + INCOME, rng.choice(spans), units[0], months / 12)]
    else:
        tables = [
            table(rng, BALANCE, rng.choice(days), units[0], 1),
            table(rng, INCOME, rng.choice(spans), units[1], months / 12),
        ]
        rng.shuffle(tables)
    if shape == "sheets":
        files = [xlsx({"A": tables[0], "B": tables[1]})]
    else:
        files = [file_of(rng, rows) for rows in tables]
    answers = {"firm": CODE, "period": end, "interim": "annualise", "sheet": "*"}
    answers |= {"decimal": "point", "dates": "day-first"}
    if None in units[: len(tables)]:
        answers["unit"] = "thousands"
    return [(f"file{n}", data) for n, data in enumerate(files)], answers, tables


def test_one_firm_gets_its_grade_or_a_question_in_any_layout():
    definition = builtin.definition("altman-z-double-prime")
    system, outcomes = System(definition), Counter()
    for seed in range(WRITINGS):
        files, answers, tables = writing(random.Random(seed))
        given, reading = {}, None
        while reading is None:
            try:
                reading = read_tables(files, Options(**given), [definition])
            except Question as question:
                if question.option in given:
                    pytest.fail(f"{seed}: its answer did not settle “{question}”: {tables}")
                if question.option not in answers:
                    break
                given[question.option] = answers[question.option]
        if reading is None:
            outcomes["left at a question"] += 1
            continue
        scores = score_table(system, reading.table)["score"].drop_nulls().to_list()
        assert scores == [pytest.approx(SCORE)], (seed, given, tables)
        outcomes["after an answer" if given else "at once"] += 1
    # A reader that always asked would pass without these.
    assert outcomes["at once"] > WRITINGS / 4, outcomes
    assert outcomes["left at a question"] < WRITINGS / 4, outcomes
