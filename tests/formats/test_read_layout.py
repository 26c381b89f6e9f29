from random import Random

import pytest

from scoring.formats.tables import Question, ReadError
from tests.formats.files import cells, column, delimited, read, warnings

TWO = "firm_id,year,cash,equity\nA,2024,1,10\nB,2024,2,20\n"


@pytest.mark.parametrize(
    "header",
    [
        "FIRM_ID; Fiscal Year ;CURRENT ASSETS;Net-Sales",
        "FirmId;Date;CurrentAssets;Revenue",
        "Код ЄДРПОУ;Рік;Оборотні активи, тис. грн;Чистий дохід від реалізації, тис. грн",
        "firm_id;period;1195;2000",
        "firm_id;period;1 195;2 000",
        "firm_id;period;current_assets;net_sales\n;-;тис. грн;(UAH thousands)",
        "firm_id;period;line_1195;Line 2000",
        "firm_id;period;р.1195;ряд. 2000",
        "firm_id;period;R1195G4;R2000G3",
        "firm_id;period;Усього за розділом II (1195);Виручка (2000)",
        "firm_id;period;Assets now;Income\n;;1195;2000",
        "firm_id;period;Balance;Results\n;;current_assets;net_sales",
        ";;Balance;Results\nfirm_id;period;current_assets;net_sales\n1;2;3;4",
        "Company;Our bank;Date;31.12.2024\nfirm_id;period;1195;2000",
        'firm_id;period;"Current\nassets";"Net\r\nsales"',
    ],
)
def test_headers_are_known_in_any_spelling(header):
    reading = read(f"{header}\n12345678;2024;1000;1200\n")
    assert cells(reading, "firm_id", "period", "current_assets", "net_sales") == {
        "firm_id": ["12345678"],
        "period": ["2024"],
        "current_assets": [1000],
        "net_sales": [1200],
    }


def test_values_that_look_like_line_codes_are_values():
    reading = read("firm_id,a,b,c\nA,1195,1300,2000\nB,1695,1495,1900\n")
    assert cells(reading, "a", "c") == {"a": [1195, 1695], "c": [2000, 1900]}


def test_firms_named_like_variables_or_lines_are_firms():
    assert column("firm_id,cash\nU1,1\nU2,2\nU3,3\n", "firm_id") == ["U1", "U2", "U3"]
    assert column("firm_id,cash\n1195,1\n1300,2\n", "firm_id") == ["1195", "1300"]


@pytest.mark.parametrize("header", ["Sales 2010", "Sales (1000)", "Account 1200", "1200.5"])
def test_a_number_in_a_header_is_not_always_a_line_code(header):
    assert not read(f"firm_id,cash,equity,{header}\nA,1,2,3\n").columns[3].known


def test_a_sideways_tables_values_are_not_taken_for_line_codes():
    text = "item,2023-12-31,2024-12-31\ncash,1200.5,1500\nequity,1300,1195\n"
    assert cells(read(text), "cash", "equity") == {"cash": [1200.5, 1500], "equity": [1300, 1195]}


def test_labels_and_other_unknown_columns_survive():
    reading = read("firm_id,Bankrupt,Sector,Flag,cash\nA,1,Retail,TRUE,5\nB,0,,false,6\n")
    assert cells(reading, "bankrupt", "sector:text", "flag") == {
        "bankrupt": [1, 0],
        "sector:text": ["Retail", None],
        "flag": [1, 0],
    }


def test_the_exact_name_wins_over_a_synonym():
    reading = read("revenue,net_sales,id,firm_id\n1,2,3,A\n")
    assert cells(reading, "revenue", "net_sales", "firm_id") == {
        "revenue": [1],
        "net_sales": [2],
        "firm_id": ["A"],
    }


def test_two_columns_for_one_item_are_a_question_unless_they_agree():
    assert column("firm_id,cash,Cash\nA,1,1\n", "cash") == [1]
    text = "firm_id,cash,Cash\nA,1,2\n"
    with pytest.raises(Question, match="Columns 2 and 3") as asked:
        read(text)
    assert [choice.value for choice in asked.value.choices] == ["#3=", "#2="]
    assert column(text, "cash", columns={"#2": ""}) == [2]


def test_a_correction_renames_a_column_or_leaves_it_out():
    corrections = {"Ref": "firm_id", "money": "cash", "equity": ""}
    reading = read("Ref,Money,cash,equity\n007,1,2,3\n", columns=corrections)
    assert cells(reading, "firm_id", "cash") == {"firm_id": ["007"], "cash": [1]}
    assert "equity" not in reading.table.columns


def test_a_correction_for_a_header_that_is_not_there_is_reported():
    assert "“Mony”" in warnings(read(TWO, columns={"Mony": "cash"}))


@pytest.mark.parametrize(
    "extra",
    [
        "Total,,3,30",
        "TOTAL:,2024,3,30",
        "Total,2024,3,30",
        "Разом,,3,30\nСереднє,,1.5,15",
        "Всього по банку,,3,30",
        ",Total,3,30",
        ",,3,30",
        "-----",
        "\nSource: annual reports",
        "Total,,3,30\n\nPrepared by the risk department,,,",
    ],
)
def test_totals_and_footnotes_are_left_out_and_reported(extra):
    reading = read(f"{TWO}{extra}\n")
    assert cells(reading) == cells(read(TWO))
    assert "Left out" in warnings(reading)


@pytest.mark.parametrize("row", ["Total,2024,7,8", "Total Energies,2024,3,30", "Acme Ltd,2024,,"])
def test_a_firm_that_looks_like_a_total_or_a_note_stays(row):
    assert column(f"{TWO}{row}\n", "firm_id")[-1] == row.split(",")[0]


@pytest.mark.parametrize(
    "text",
    [
        "cash,equity\n1,1\n2,2\n3,3\n",
        "id,cash,equity,ebit\n1,2,3,4\n2,1,1,1\n3,1,1,1\n",
        "U1,U2\nM,M\nH,L\nL,H",
    ],
)
def test_rows_that_only_happen_to_look_like_totals_numbering_or_units_stay(text):
    assert column(text, "firm_id") == ["1", "2", "3"]


def test_a_total_under_firms_without_codes_is_left_out():
    assert column("cash,equity\n1,10\n2,20\nTotal,30\n", "equity") == [10, 20]


@pytest.mark.parametrize(
    "text",
    [
        "firm_id,A,A,B\nperiod,2023,2024,2024\ncash,1,2,3\nequity,4,5,6\n",
        "Item,A 2023,A 2024,B 2024\nCash,1,2,3\nEquity,4,5,6\n",
        ",A,,B\n,2023,2024,2024\nCash,1,2,3\nEquity,4,5,6\n",
        ",A,A,B\nYear,2023,2024,2024\nCash,1,2,3\nEquity,4,5,6\n",
        "Title\n\nFirm,Item,2023,2024\nA,Cash,1,2\nA,Equity,4,5\nB,Cash,,3\nB,Equity,,6\n",
        "firm_id,year,line,value\nA,2023,1165,1\nA,2023,1495,4\nA,2024,1165,2\nA,2024,1495,5\n"
        "B,2024,1165,3\nB,2024,1495,6\n",
    ],
)
def test_items_down_the_side_read_as_the_upright_table(text):
    assert cells(read(text), "firm_id", "period", "cash", "equity") == {
        "firm_id": ["A", "A", "B"],
        "period": ["2023", "2024", "2024"],
        "cash": [1, 2, 3],
        "equity": [4, 5, 6],
    }


@pytest.mark.parametrize("seed", range(3))
def test_tables_either_way_round_survive_titles_and_values_that_look_like_line_codes(seed):
    random = Random(seed)
    names = {"current_assets": 1195, "total_assets": 1300, "equity": 1495, "net_sales": 2000}
    for _ in range(15):
        firms = random.choice(
            [["A", "B", "C"], ["1", "2", "3"], ["00001000", "00001001"], ["Firm 1100"]]
        )
        values = {
            key: random.choices([*names.values(), 2023, 3, 1200.5], k=len(firms)) for key in names
        }
        coded = random.random() < 0.5
        rows = [["firm_id", *firms], ["year", *[2010] * len(firms)]]
        rows += [[names[key] if coded else key, *values[key]] for key in names]
        rows = rows if random.random() < 0.5 else list(zip(*rows, strict=True))
        title = random.choice([[], [["Assets"], []], [["Report"], ["Date", "31.12.2024"], []]])
        text = delimited([*title, *rows], random.choice(",;"))
        assert cells(read(text), "firm_id", *names) == {"firm_id": firms, **values}, text


def test_one_firms_periods_across_go_by_the_files_name():
    text = "Показник;2010;2011;Зміна, %\nАКТИВ;;;\nЗапаси;1,5;2;33\nВласний капітал;4;5;25\n"
    reading = read(text, "Нива.csv")
    assert cells(reading) == {
        "firm_id": ["Нива", "Нива"],
        "period": ["2010", "2011"],
        "inventory": [1.5, 2],
        "equity": [4, 5],
    }
    assert "“Зміна, %” is left out" in warnings(reading)


def test_firms_across_may_have_numbers_for_codes():
    text = "item,00012345,87654321\ncurrent_ratio,1.5,2\ncredit_history,6,x\n"
    assert cells(read(text), "firm_id", "current_ratio") == {
        "firm_id": ["00012345", "87654321"],
        "current_ratio": [1.5, 2],
    }


PRINTED_FORMS = """Підприємство;ТОВ Нива;за ЄДРПОУ;12345
Баланс (Звіт про фінансовий стан) на 31 грудня 2024 р.;;;
Актив;Код рядка;На початок звітного періоду;На кінець звітного періоду
1;2;3;4
I. Необоротні активи;;;
Усього за розділом I;1095;60;70
Усього за розділом II;1195;40;50
Баланс;1300;100;120
Пасив;Код рядка;На початок звітного періоду;На кінець звітного періоду
Усього за розділом I;1495;100;120
Баланс;1900;100;120
Стаття;Код рядка;За звітний період;За аналогічний період попереднього року
Чистий дохід;2000;500;400
Собівартість;2050;(300);(250)
"""


def test_the_printed_forms_give_one_row_and_its_earlier_period():
    table = read(PRINTED_FORMS).table.sort("period")
    names = ("firm_id", "period", ":history", "total_assets", "net_sales", "cost_of_goods_sold")
    assert table.select(names).rows() == [
        ("00012345", "2023", True, 100, 400, 250),
        ("00012345", "2024-12-31", False, 120, 500, 300),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("item,2023,2024\ncash,1,2\nequity,3,4\ncash,1,9\n", "rows 2 and 4"),
        (
            "item,2023,2024\ncash,1,5,2\nequity,3,4\n",
            "Row 2 has a value in a column with no heading",
        ),
        ("item,2023,2023\ncash,1,2\nequity,3,4\n", "Two columns give"),
    ],
)
def test_a_sideways_table_that_contradicts_itself_is_refused(text, cause):
    with pytest.raises(ReadError, match=cause):
        read(text)


def test_a_column_without_a_firm_is_kept_and_reported():
    reading = read("firm_id,,A\nyear,2024,2024\ncash,1,2\nequity,3,4\n")
    assert reading.table["firm_id"].to_list() == ["A", "#2"]
    assert "no firm code" in warnings(reading)


def test_the_layout_and_the_headers_row_can_be_given():
    assert column("x,A,B\nfoo,1,2\nbar,3,4\n", "bar", layout="columns") == [3, 4]
    assert column("a,b\nc,d\n1,2\n", "d", header_row="2") == [2]
    assert column("a,b\nc,d\n1,2\n", "b", header_row="1") == [None, 2]
