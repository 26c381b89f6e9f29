from datetime import timedelta

import pytest
from django.utils import timezone

from creditrules import hooks
from creditrules.errors import Forbidden, Refusal
from creditrules.jobs import services as jobs
from creditrules.jobs.sweep import Sweep
from creditrules.portfolios import queries
from creditrules.portfolios.models import Block, ResultBlock, StagedFile, StoredFile, StoredTable
from creditrules.portfolios.queries.file_reading import remembered_options
from creditrules.portfolios.services import receiving
from creditrules.portfolios.storage import writing
from scoring.formats.tables import Options
from tests.portfolios.firms import actions, current, firm, firms, table, tamper


def stage(user, content):
    return receiving.stage_files(user, [("a.csv", content)], "Book", "data")


def test_blocks_carry_a_format_number_and_a_later_one_is_refused(book):
    for model, known, read in (
        (Block, 1, lambda run: queries.revision_table(run.revision)),
        (ResultBlock, 2, queries.results_page),
    ):
        assert set(model.objects.values_list("format", flat=True)) == {known}
        tamper(model.objects.all(), format=known + 1)
        with pytest.raises(Refusal, match=f"format {known + 1}; this release reads up to {known}"):
            read(current(book))


@pytest.mark.parametrize("damage", [lambda b: b.update(data=b"PAR1"), lambda b: b.delete()])
def test_damaged_data_fails_the_run_and_is_never_scored(queued, damage):
    damage(Block.objects.filter(first_firm="F022"))
    jobs.drain()
    queued.refresh_from_db()
    assert (queued.state, current(queued.portfolio)) == ("failed", None)
    assert "Restore it from a backup" in queued.failure


def test_a_revision_reads_back_as_it_was_given(book):
    given = table(*firms())
    assert queries.revision_table(book.revision).select(given.columns).equals(given)
    narrow = queries.revision_table(book.revision, ["margin"])
    assert ("margin" in narrow, "liquidity" in narrow) == (True, False)
    assert queries.firm_table(book.revision, "F0").is_empty()


def test_a_sample_has_whole_firms_from_all_over_the_portfolio(upload):
    records = [firm(f"F{n:02}", period=year) for n in range(40) for year in ("2023", "2024")]
    upload("Book", *records)
    (choice,) = hooks.samples.only()
    sample = hooks.sample_table.only(choice.key, 20)
    assert (choice.label, choice.firms, sample.height) == ("Book", 40, 20)
    assert set(sample["firm_id"].value_counts()["count"]) == {2}
    assert sample["firm_id"].min() < "F10" < "F30" < sample["firm_id"].max()
    assert hooks.sample_table.only("x", 20) is hooks.sample_table.only("999999", 20) is None


def test_a_staged_file_is_its_owners_until_an_upload_takes_it(analyst, methodologist, upload):
    kept, dropped = (stage(analyst, b"abc") for _ in range(2))
    receiving.correct_staged(analyst, kept, Options(decimal="comma"))
    assert StagedFile.objects.get(pk=kept.pk).options["options"] == {"decimal": "comma"}
    with pytest.raises(Forbidden):
        receiving.correct_staged(methodologist, kept, Options())
    with pytest.raises(Forbidden):
        receiving.discard_staged(methodologist, kept)
    stored = upload("Book", firm("A"), original=kept.file)
    assert upload(stored.portfolio, firm("A"), original=kept.file) == stored
    for staged in (kept, dropped):
        receiving.discard_staged(analyst, staged)
    assert [file.read() for file in StoredFile.objects.all()] == [b"abc"]


def test_pruning_removes_only_what_nobody_has_owned_for_a_day(analyst, upload):
    owned = upload("Book", firm("A"), original=b"owned")
    stage(analyst, b"forgotten")
    writing.store_table(table(firm("crashed")))
    for model in (StagedFile, StoredFile, StoredTable):
        model.objects.update(created_at=timezone.now() - timedelta(days=2))
    fresh = stage(analyst, b"fresh")
    under_way, _hash = writing.store_table(table(firm("B")))
    Sweep(is_idle=lambda: False, work=jobs.drain).once()
    assert set(StoredFile.objects.all()) == {owned.file, fresh.file}
    assert set(StoredTable.objects.all()) == {owned.table, under_way}


def test_corrections_are_kept_for_the_next_file_like_this(analyst):
    for _ in range(2):
        receiving.remember_corrections(analyst, "a;b", {"decimal": "comma"})
    assert (remembered_options("a;b"), remembered_options("a;c")) == ({"decimal": "comma"}, {})
    assert actions("upload.") == ["upload.corrections_saved"]
