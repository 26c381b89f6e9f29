import polars as pl
import pytest

from creditrules.errors import Refusal
from creditrules.jobs import services as jobs
from creditrules.portfolios import queries, services
from creditrules.rulebases.queries import live_version
from scoring.formats.tables import Options, read_table
from tests.portfolios.firms import current, firm, rows


def read(text):
    return read_table(text.encode(), "inputs.csv", Options()).table


def test_real_firms_in_shuffled_uploads_get_the_scores_of_the_whole_file(
    analyst, builtins, shared, settings
):
    settings.CHUNK_ROWS = 10_000
    table = read_table((shared / "data/american.csv").read_bytes(), "a.csv", Options()).table
    versions = [live_version(slug) for slug in ("scorecard", "nedosekin")]
    shuffled = table.sample(fraction=1, shuffle=True, seed=1)
    portfolio = services.add_upload(analyst, "Listed", shuffled[:20_000]).portfolio
    used = [version.rule_base for version in versions]
    services.add_upload(analyst, portfolio, shuffled[20_000:], rule_bases=used)
    jobs.drain()
    for version in versions:
        stored = pl.concat(queries.export_frames(current(portfolio, version.rule_base.slug)))
        whole = table.select("firm_id", "period").hstack(version.system.evaluate(table).frame())
        compared = ("firm_id", "period", "score", "grade", "reason", "notes")
        assert stored["score"].count() > 50_000
        assert stored.select(compared).equals(whole.select(compared).sort("firm_id", "period"))


def test_a_shifted_row_of_inputs_is_refused(analyst, book):
    inputs = read("firm_id,margin,liquidity\nF001,0.2,1.5\nF002,0,2,1.5\nF003,0.2,1.5\n")
    with pytest.raises(Refusal, match=r"firm F002 cannot be used.*may be shifted"):
        services.add_upload(analyst, book, inputs, kind="inputs")


def test_a_bad_cell_among_inputs_keeps_its_own_file_and_row(analyst, book):
    inputs = read("firm_id,margin\nF001,0.2\nF007,thin\n")
    services.add_upload(analyst, book, inputs, name="inputs.csv", kind="inputs")
    jobs.drain()
    (unscored,) = rows(current(book), status="unscored")
    assert unscored.reason == "Row 3, column margin: “thin” is not a number. (inputs.csv)"


def test_a_stored_bad_cell_is_named_by_its_files_header(analyst, book, small):
    known = [live_version(small.slug).definition]
    table = read_table(b'firm_id,"Margin, %"\nF001,20\nF007,thin\n', "a.csv", None, known).table
    services.add_upload(analyst, book, table, name="a.csv", kind="inputs")
    jobs.drain()
    (unscored,) = rows(current(book), status="unscored")
    assert unscored.reason == "Row 3, column Margin, %: “thin” is not a number. (a.csv)"


def test_a_bad_cell_of_a_typed_firm_is_in_no_row(analyst, small):
    portfolio = services.add_firm(analyst, "Book", firm("A", margin="thin"), [small]).portfolio
    jobs.drain()
    assert rows(current(portfolio))[0].reason == "Column margin: “thin” is not a number."
