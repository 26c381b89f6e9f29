import io
import zipfile

import pytest
from asn1crypto import cms, pem

import scoring
from scoring.formats.tables import ReadError, read_tables
from scoring.results_table import render_remarks, score_table
from tests.formats.files import archive, filing, read, warnings
from tests.support.scoring import define

BALANCE = {"A1300": 100, "B1300": 300, "B1095": 300, "B1495": 300, "B1900": 300}
INCOME = {"A2000": 600, "B2000": 400, "A2090": 20}
ONE, TWO = filing("S0100115", BALANCE), filing("S0100215", INCOME)
OTHER = {"b1.xml": ONE.replace(b"12345", b"777"), "b2.xml": TWO.replace(b"12345", b"777")}
TURNOVER = "net_sales / average(total_assets)"


def results(reading, formula=TURNOVER):
    rules = define("sum", [{"key": "x", "formula": formula}])
    return render_remarks(score_table(scoring.compile(rules), reading.table))


def scores(reading, formula=TURNOVER, by="firm_id"):
    return dict(results(reading, formula).select(by, "score").rows())


def envelope(content, piece=None):
    """CMS signed data with no signer. With `piece`, as a signer that streams writes it."""
    if piece is None:
        inner = {"content_type": "data", "content": content}
        signed = {"version": "v1", "digest_algorithms": [], "signer_infos": []}
        signed["encap_content_info"] = inner
        return cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump()
    pieces = (content[start : start + piece] for start in range(0, len(content), piece))
    return (
        bytes.fromhex("3080 06092a864886f70d010702 a080 3080 020101 3100")
        + bytes.fromhex("3080 06092a864886f70d010701 a080 2480")
        + b"".join(bytes([4, len(each)]) + each for each in pieces)
        + bytes.fromhex("0000 0000 0000 3100 0000 0000 0000")
    )


@pytest.mark.parametrize(
    "data",
    [
        filing("S0111006", {"B2000_3": 100, "B2160_3": 5, "B2050_3": 70, "B2165_3": 45}),
        filing("J0901205", {"R2000G3": 100, "R2160G3": 5, "R2050G3": 70, "R2165G3": -45}),
        "firm_id,2000,2050,2120,2160,2165,2180\nA,100,70,,5,(45),\n",
        "firm_id,2000,2050,2160,2165\nA,100,70,5,45\n",
    ],
)
def test_a_micro_firms_operating_profit_is_an_estimate_with_its_other_costs(data):
    [row] = results(read(data), "operating_profit").to_dicts()
    assert (row["score"], row["notes"]) == (-10, "Estimated: Operating profit.")
    assert results(read(data), "net_sales")["notes"].to_list() == [""]


def test_a_small_firms_or_a_given_operating_profit_is_no_estimate():
    table = "firm_id,2000,2050,2120,2165,2180,operating_profit\nA,100,70,,,5,\nB,100,70,,45,,3\n"
    found = results(read(table), "operating_profit")
    assert found.select("score", "notes").rows() == [(25, ""), (3, "")]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [(TURNOVER, 3), ("net_sales - previous(net_sales)", 200), ("average(net_sales)", 500)],
)
@pytest.mark.parametrize("month", [3, 6, 9])
def test_next_years_filings_do_not_change_last_years_score(formula, expected, month):
    later = {
        "3.xml": filing("S0100115", {"A1300": 310, "B1300": 900}, year=2025, month=month),
        "4.xml": filing("S0100215", {"A2000": 70, "B2000": 11}, year=2025, month=month),
    }
    reading = read(archive({"1.xml": ONE, "2.xml": TWO} | later))
    assert scores(reading, formula, "period")["2024-12-31"] == expected


def test_an_opening_balance_serves_where_last_year_has_only_its_income_statement():
    sent = {"1.xml": ONE, "2.xml": TWO, "0.xml": filing("S0100215", {"A2000": 9}, year=2023)}
    assert scores(read(archive(sent)), by="period") == {"2023-12-31": None, "2024-12-31": 3}


@pytest.mark.parametrize(("between", "expected"), [("", 3), ("2OO", None), ("500", 1.5)])
def test_a_blank_period_is_passed_over_but_not_a_bad_cell(between, expected):
    rows = f"A,2022,1,100\nA,2023,1,{between}\nA,2024,600,300\nB,2021,1,7\n"
    reading = read("firm_id,period,net_sales,total_assets\n" + rows)
    assert scores(reading, by="period")["2024"] == expected


@pytest.mark.parametrize(
    "wrap",
    [
        envelope,
        lambda xml: envelope(xml, 100),
        lambda xml: b"UA1_SIGN\0\1\2\0\0" + envelope(envelope(xml, 64), 100) + b"\0\1",
        lambda xml: pem.armor("PKCS7", envelope(xml)),
        lambda xml: b"SIGN\0\1" + xml + b"\x80\x81",
        lambda xml: xml + envelope(None),
    ],
)
def test_a_signed_filing_is_read_and_its_signature_is_said_to_be_unchecked(wrap):
    sent = {"1.xml.p7s": wrap(ONE), "2.xml": wrap(TWO), "2.xml.p7s": envelope(None)}
    for reading in (read_tables(sent.items()), read(archive(sent))):
        assert scores(reading) == {"00012345": 3}
        assert "not checked on the signed files (2)" in warnings(reading)


@pytest.mark.parametrize("data", [envelope(ONE, 100)[:-12], b"SIGN\0\1" + ONE + b"\0" + TWO])
def test_a_broken_envelope_or_one_with_two_filings_is_refused(data):
    with pytest.raises(ReadError, match=r"damaged|more than one"):
        read(data)


def test_each_filings_firm_period_form_and_date_are_stated():
    [account] = read(filing("S0100215", INCOME, month=9), "2.xml").accounts
    assert account.english() == (
        "“2.xml” is form S0100215 of firm 00012345, filed on 2025-03-01, for the 9-month period "
        "to 2024-09-30, in thousands of hryvnias."
    )


def test_any_version_is_read_and_other_forms_are_left_out_by_name():
    sent = {"1.xml": filing("S0100199", BALANCE), "2.xml": filing("S0100209", INCOME)}
    sent["cash.xml"] = filing("S0100311", {"A3000": 1})
    for reading in (read_tables(sent.items()), read(archive(sent))):
        assert scores(reading) == {"00012345": 3}
        assert "cash.xml (S0100311)" in warnings(reading)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("01032025", "", "no valid date"),
        ("01032025", "31022025", "no valid date"),
        (">15<", "><", "C_DOC_VER"),
        (">12345<", ">0<", "no firm code"),
        ("<C_DOC>", "<TIN>54321</TIN><C_DOC>", "different firm codes"),
        ("<PERIOD_MONTH>", "<PERIOD_TYPE>3</PERIOD_TYPE><PERIOD_MONTH>", "different periods"),
        (">2024<", "><", "PERIOD_YEAR"),
        ("B1300", "B280", "such as B280"),
    ],
)
def test_what_a_filing_does_not_establish_is_refused(old, new, said):
    with pytest.raises(ReadError, match=said):
        read(filing("S0100115", {"B1300": 5}).replace(old.encode(), new.encode()))


@pytest.mark.parametrize(
    "sent",
    [
        {"1.xml": ONE, "bad.xml": TWO[:-20]},
        {"1.xml": ONE, "2.xml": TWO, "bad.xml": TWO.replace(b"01032025", b"soon")},
        {"1.xml": ONE, "2.xml": TWO, "3200400012345S01_bad.xml": b"\0\0"},
        {"1.xml": ONE, "bad.xml": b""},
        {"1.xml": ONE, "bad.p7s": envelope(TWO)[:-30]},
        {"bad.xml": TWO[:-20]},
        {"a.csv": "firm_id,period,total_assets\n00012345,2023,5\n", "bad.xml": TWO[:-20]},
    ],
)
def test_a_damaged_filing_costs_only_its_firm(sent):
    reading = read(archive(sent | OTHER))
    assert scores(reading, "total_assets") == {"00012345": None, "00000777": 300}
    assert f"“{list(sent)[-1]}” cannot be read" in warnings(reading)
    assert "could not be read" in "".join(results(reading)["reason"])


def test_a_filing_that_fails_its_checksum_gives_no_figures():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as packed:
        for name, data in (OTHER | {"1.xml": ONE, "2.xml": TWO, "3.xml": TWO}).items():
            packed.writestr(name, data)
    reading = read(b">900<".join(output.getvalue().rsplit(b">600<", 1)))
    assert scores(reading) == {"00012345": None, "00000777": 3}


def test_a_damaged_form_of_another_kind_costs_nothing_and_damage_alone_is_refused():
    cash = filing("S0100311", {"A3000": 1})[:-20]
    assert scores(read(archive({"1.xml": ONE, "2.xml": TWO, "3.xml": cash}))) == {"00012345": 3}
    with pytest.raises(ReadError, match=r"2\.xml: The XML is damaged"):
        read(archive({"2.xml": TWO[:-20]}))


@pytest.mark.parametrize("name", ["0.xml", "3.xml"])
@pytest.mark.parametrize(
    ("sales", "filed", "expected", "said"),
    [
        (800, "01012026", 4, "and “2.xml” is not"),
        (800, "28022025", 3, "“2.xml” is used"),
        (800, "01032025", None, "neither is the later"),
        (600, "01032025", 3, ""),
    ],
)
def test_the_later_filing_wins_and_rivals_of_one_day_get_no_grade(
    name, sales, filed, expected, said
):
    again = filing("S0100215", INCOME | {"A2000": sales}, filed=filed)
    reading = read(archive({"1.xml": ONE, "2.xml": TWO, name: again} | OTHER))
    assert scores(reading) == {"00012345": expected, "00000777": 3}
    assert said in warnings(reading) if said else not reading.warnings
