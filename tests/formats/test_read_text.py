import codecs
import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.formats.tables import Question, ReadError
from scoring.formats.tables import delimited as delimited_module
from scoring.language import decode
from tests.formats.files import CLEAN, ROWS, cells, column, delimited, read, warnings

TEXT = delimited()
QUOTED = delimited([[f'"{"" if c is None else c}"' for c in row] for row in ROWS])
FORMS = {
    "UTF-8": TEXT.encode(),
    "UTF-8 with a mark": TEXT.encode("utf-8-sig"),
    "UTF-16": delimited(sign="\t", end="\r\n").encode("utf-16"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "UTF-16 with no mark": TEXT.encode("utf-16-le"),
    "windows-1251": TEXT.encode("cp1251"),
    "semicolons": delimited(sign=";"),
    "semicolons and decimal commas": delimited(sign=";").replace(".", ","),
    "tabs": delimited(sign="\t"),
    "a sep line": "sep=;\r\n" + delimited(sign=";"),
    "a sep line with another sign": "sep=^\n" + delimited(sign="^"),
    "Windows line ends": delimited(end="\r\n"),
    "old Mac line ends": delimited(end="\r"),
    "doubled carriage returns": delimited(end="\r\r\n"),
    "no last line end": TEXT.rstrip(),
    "Ctrl-Z at the end": TEXT + "\x1a",
    "every cell quoted": QUOTED,
    "quoted decimal commas": QUOTED.replace(".", ","),
    "spaces after the commas": delimited(sign=", "),
    "spaces before the quotes": QUOTED.replace(",", ", "),
    "a delimiter after every row": delimited(end=",\n"),
    "a delimiter after every row but the header": delimited(ROWS[:1])
    + delimited(ROWS[1:], end=",\n"),
    "a delimiter after the header alone": delimited(ROWS[:1], end=",\n") + delimited(ROWS[1:]),
    "an empty first column": delimited([[None, *row] for row in ROWS]),
    "empty rows": "\n\n" + delimited(end="\n\n") + ",,,,,\n",
    "titles": "Borrowers, 2024\nPrepared by:,Risk department\n\n" + TEXT,
    "the header again": TEXT.replace("87654321", delimited(ROWS[:1]) + "87654321"),
}


@pytest.fixture(params=["whole", "in pieces"])
def pieces(request, monkeypatch):
    if request.param == "in pieces":
        monkeypatch.setattr(delimited_module, "CHUNK_BYTES", 20)


@pytest.mark.usefixtures("pieces")
@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_file_reads_as_the_clean_one(form):
    reading = read(FORMS[form])
    assert cells(reading) == CLEAN
    assert ":fault" not in reading.table.columns


def test_western_names_are_not_taken_for_cyrillic():
    text = "firm_id,equity\nSociété Générale,1\nMüller,2\n"
    assert column(text.encode("cp1252"), "firm_id") == ["Société Générale", "Müller"]


def test_a_code_page_that_the_words_do_not_show_is_a_question():
    data = "firm_id,equity\nНива,1\nЗоря,2\n".encode("koi8-u")
    with pytest.raises(Question) as asked:
        read(data)
    assert asked.value.option == "encoding"
    assert column(data, "firm_id", encoding="koi8-u") == ["Нива", "Зоря"]


@pytest.mark.usefixtures("pieces")
def test_quotes_in_names_never_swallow_a_row():
    names = [
        'ТОВ "Фірма "Нива"',
        '"Зоря" ТОВ',
        '"ТОВ ""Сад"", філія"',
        '"Two\nlines"',
        '"Open',
        'Shut"',
    ]
    text = "firm_id,equity\n" + "".join(f"{name},{n}\n" for n, name in enumerate(names))
    assert cells(read(text)) == {
        "firm_id": [*names[:2], 'ТОВ "Сад", філія', "Two lines", *names[4:]],
        "period": [""] * 6,
        "equity": [0, 1, 2, 3, 4, 5],
    }


@pytest.mark.usefixtures("pieces")
def test_rows_keep_their_numbers_in_the_file():
    text = "Title\n\nfirm_id,equity\nA,1\n\n\nB,2\n" + "C,3\n\n" * 9 + "D,4\n"
    assert column(text, ":row") == [4, 7, *range(8, 26, 2), 26]


@pytest.mark.usefixtures("pieces")
@pytest.mark.parametrize(
    ("row", "said"),
    [("B,1,5,2,3", "more cells"), ("B,1,5,2,", "more cells"), ("B,1", "fewer cells")],
)
def test_a_row_of_another_length_is_damaged_and_the_rest_are_read(row, said):
    reading = read(f"firm_id,cash,equity,inventory\nA,1,2,3\n{row}\nC,4,5,6\n")
    before, fault, after = reading.table[":fault"]
    assert (before, after) == (None, None)
    assert said in decode(fault)[0].english()
    assert "row 3 (B)" in warnings(reading)


@settings(max_examples=40)
@given(st.lists(st.text('a,;" \nж', max_size=6), min_size=1, max_size=5), st.sampled_from(",;\t"))
def test_any_names_that_pythons_csv_writes_are_read_back(names, sign):
    names = [f"F{name}." for name in names]
    output = io.StringIO()
    rows = [["firm_id", "cash", "equity"], *([name, n, 7] for n, name in enumerate(names))]
    csv.writer(output, delimiter=sign).writerows(rows)
    assert cells(read(output.getvalue()), "firm_id", "cash") == {
        "firm_id": [" ".join(name.split()) for name in names],
        "cash": list(range(len(names))),
    }


def test_a_long_row_and_a_short_one_do_not_cancel_out():
    text = "firm_id,cash,equity\nA,1\nB,1,5,2\nC,4,5\n"
    assert [bool(fault) for fault in column(text, ":fault")] == [True, True, False]


def test_a_program_may_leave_out_the_empty_cells_at_each_rows_end():
    reading = read("firm_id,cash,equity\nA,1\nB,1,5\nC,4\n")
    assert cells(reading, "cash", "equity") == {"cash": [1, 1, 4], "equity": [None, 5, None]}
    assert ":fault" not in reading.table.columns


def test_a_lone_column_keeps_its_decimal_commas():
    assert column("current_ratio\n1,5\n2,25\n", "current_ratio") == [1.5, 2.25]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\n \n", "empty"),
        (b"firm_id,equity\n", "no rows of data"),
        (b"1,2,3\n4,5,6\n", "no header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table><tr><td>1</td></tr></table>", "HTML"),
        (b"PK\x03\x04cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0cut short", "damaged"),
        (b"PAR1\0\0cut short", "damaged"),
        (b'{"firm_id": "A", "equity": 1}\n', "JSON"),
        (TEXT.encode() + b"\xff,x,2024,1,1,1\n", "Line 5 is not valid utf-8"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(data, cause):
    with pytest.raises(ReadError, match=cause):
        read(data)
