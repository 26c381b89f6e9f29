from itertools import permutations

import pytest

from scoring import builtin
from scoring.formats.tables import Options, Question, ReadError, read_tables
from scoring.inputs.coverage import coverage
from tests.formats.files import filing, xlsx

BALANCE = "Total assets,1000\nEquity,400\nCurrent assets,300\n"
INCOME = "Revenue,900\nEBIT,80\nNet income,50\n"


def statement(items, period="2024", title=""):
    return f"{title}\nItem,{period}\n{items}".lstrip()


def rows_of(text):
    return [line.split(",") for line in text.splitlines()]


def read(*contents, name="{}.csv", **options):
    data = [each.encode() if isinstance(each, str) else each for each in contents]
    return read_tables([(name.format(n), d) for n, d in enumerate(data, 1)], Options(**options))


def figures(reading):
    table = reading.table
    if ":history" in table:
        table = table.filter(~table[":history"].fill_null(False))
    return table.sort("period_end").select("firm_id", "total_assets", "net_sales").rows()


def asked(*contents, **options):
    with pytest.raises(Question) as caught:
        read(*contents, **options)
    return caught.value.option, [choice.value for choice in caught.value.choices]


@pytest.mark.parametrize("name", ["{}.csv", "report.csv"])
@pytest.mark.parametrize(
    "files",
    [
        (statement(BALANCE), statement(INCOME)),
        (statement(BALANCE, "Actual"), statement(INCOME, "Actual")),
        ("year,total_assets\n2024,1000\n", "year,net_sales\n2024,900\n"),
        (statement(BALANCE, title="Company: Alfa"), statement(INCOME, title="Company: Alpha")),
    ],
)
def test_statements_that_do_not_show_one_firm_join_only_on_the_users_word(files, name):
    assert asked(*files, name=name) == ("firm", [])
    assert figures(read(*files, name=name, firm="Q")) == [("Q", 1000, 900)]


def test_the_one_code_is_offered_and_another_is_refused():
    files = statement(BALANCE, title="ЄДРПОУ 00123456"), statement(INCOME)
    assert asked(*files) == ("firm", ["00123456"])
    assert figures(read(*files, firm="123456")) == [("00123456", 1000, 900)]
    with pytest.raises(ReadError, match="is of the firm 00123456, and not of 77"):
        read(*files, firm="77")


def test_a_table_of_several_firms_is_not_one_firms():
    many = "firm_id,year,total_assets\nA,2024,1\nB,2024,2\n"
    with pytest.raises(ReadError, match="holds several firms"):
        read(many, firm="A")
    with pytest.raises(ReadError, match="Give the firms' codes in both"):
        read(many, statement(INCOME))


def test_a_name_finds_the_firm_that_has_a_code():
    coded = statement(BALANCE, title="Company: Alfa Ltd\nEDRPOU 00123456")
    named = statement(INCOME, title="Company: ALFA LTD.")
    assert figures(read(coded, named)) == [("00123456", 1000, 900)]


def test_a_workbooks_sheets_are_one_firms_unless_they_name_two():
    def book(other):
        first, second = statement(BALANCE, title="Alfa LLC"), statement(INCOME, title=other)
        return xlsx({"F1": rows_of(first), "F2": rows_of(second)})

    assert figures(read(book("Alfa LLC"))) == [("1", 1000, 900)]
    assert asked(book("Beta LLC")) == ("firm", [])


def test_statements_of_two_firms_on_one_sheet_stay_apart():
    text = statement(BALANCE, title="ЄДРПОУ 11112222") + statement(INCOME, title="ЄДРПОУ 39990011")
    assert set(figures(read(text))) == {("11112222", 1000, None), ("39990011", None, 900)}


@pytest.mark.parametrize(
    "text",
    [
        statement(BALANCE, title="Ідентифікаційний код 3999 0011"),
        "ЄДРПОУ 39990011\nyear,total_assets,equity\n2023,2,1\n2024,3,1\n",
    ],
)
def test_a_code_in_a_title_that_was_not_understood_is_asked(text):
    option, choices = asked(text)
    assert (option, choices[-1]) == ("firm", "39990011")


def test_a_column_that_may_give_the_firm_is_asked_where_periods_could_meet():
    text = "Debtor no,year,total_assets\n7,2023,1\n7,2024,2\n"
    assert asked(text) == ("columns", ["Debtor no=firm_id", "Debtor no="])
    assert read(text, columns={"Debtor no": "firm_id"}).table["firm_id"].to_list() == ["7", "7"]
    assert read(text, columns={"Debtor no": ""}).numbered
    assert read(text.replace("Debtor no", "Firm size")).numbered


def test_a_statement_without_a_period_joins_only_the_period_that_is_given():
    files = "firm_id,year,total_assets\nA,2023,1\nA,2024,2\n", "firm_id,net_sales\nA,9\n"
    assert asked(*files) == ("period", ["2024-12-31", "2023-12-31"])
    assert figures(read(*files, period="2024-12-31")) == [("A", 1, None), ("A", 2, 9)]


def test_periods_that_are_only_labels_must_agree_too():
    reading = read("firm_id,period,total_assets\nA,I,1\n", "firm_id,period,net_sales\nA,II,9\n")
    assert set(figures(reading)) == {("A", 1, None), ("A", None, 9)}


def test_forms_find_their_own_period_in_any_order_beside_whole_statements():
    def form(title, heads, items):
        return f"ЄДРПОУ 00123456\n{title}\nСтаття,{heads}\n{items}"

    sides = "На початок звітного періоду,На кінець звітного періоду"
    files = [
        form("на 31 грудня 2023 р.", sides, "Total assets,1,2\nEquity,1,1\nCash,1,1\n"),
        form("на 30 червня 2024 р.", sides, "Total assets,2,3\nEquity,1,1\nCash,1,1\n"),
        form("за 6 місяців 2024 р.", "За звітний період", INCOME),
        "firm_id,year,total_assets,net_sales\nB,2025,5,6\n",
    ]
    for order in list(permutations(files))[::5]:
        expected = [("00123456", 2, None), ("00123456", 3, 1800), ("B", 5, 6)]
        assert figures(read(*order)) == expected


def test_a_balance_sheet_in_two_parts_still_joins():
    files = [f"firm_id,year,{name}\nA,2024,5\n" for name in ("total_assets", "net_sales", "equity")]
    assert read(*files).table.select("total_assets", "net_sales", "equity").rows() == [(5, 5, 5)]


def test_a_filing_joins_a_table_in_its_own_unit_but_not_in_another_currency():
    filed = filing("S0100115", {"B1300": 1000})
    income = 'firm_id,year,"Revenue, {}"\n00012345,2024,900000\n'
    assert figures(read(filed, income.format("UAH"))) == [("00012345", 1000, 900)]
    with pytest.raises(ReadError, match="one currency"):
        read(filed, income.format("USD"))
    assert asked(filed, "firm_id,year,Revenue\n00012345,2024,9\n")[0] == "unit"


def test_sheets_may_be_named_one_by_one():
    book = xlsx({name: [["firm_id", "cash"], [name, 1]] for name in "ABC"})
    assert read(book, sheet=["c", "A"]).table["firm_id"].to_list() == ["A", "C"]
    with pytest.raises(ReadError, match="no sheet “D”"):
        read(book, sheet=["A", "D"])


def test_each_file_has_a_sentence_on_what_was_established():
    balance = statement(BALANCE, "30.06.2024", "тис. грн")
    income = statement(INCOME, "6 місяців 2024", "млн грн")
    assert [each.english() for each in read(balance, income, firm="Q").accounts] == [
        "1.csv: the firm Q; the period that ends on 2024-06-30; amounts in thousands of UAH.",
        "2.csv: the firm Q; the period that ends on 2024-06-30; months that sales and profits "
        "cover: 6; amounts in millions of UAH.",
    ]


def test_a_refusal_for_missing_columns_says_what_to_do():
    definition = builtin.definition("altman-z-double-prime")
    alone = coverage(definition, ["net_sales", "ebit"]).message.english()
    assert "send the balance sheet (Form 1)" in alone
    misnamed = coverage(definition, ["net_sales", "total_assets"]).message.english()
    assert "--column 'HEADER=NAME'" in misnamed
    assert "Form 1" not in misnamed


def test_a_typed_code_gets_its_leading_zeros_beside_line_codes_only():
    forms = "year,1300,1495\n2024,1000,400\n", "year,2000,2050\n2024,900,500\n"
    assert figures(read(*forms, firm="123456")) == [("00123456", 1000, 900)]
    assert figures(read(*forms, firm="77"))[0][0] == "77"
    assert figures(read(statement(BALANCE), statement(INCOME), firm="123456"))[0][0] == "123456"
