import json

import pytest
from django.core.management import CommandError, call_command

from creditrules.audit.models import Event
from creditrules.errors import Forbidden
from creditrules.rulebases import services
from creditrules.rulebases.management.commands.rulebase import Command
from creditrules.rulebases.models import Draft
from scoring import builtin
from scoring.definition import Definition
from tests.support.drafts import small_matrix, with_boundary
from tests.support.processes import creditrules
from tests.support.site import environment


@pytest.fixture
def rulebase(db, capsys, monkeypatch, tmp_path):
    """The exit status, the output, and what went to standard error."""
    monkeypatch.setattr(Command, "needs_database", False)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status, cause = 0, ""
        try:
            call_command("rulebase", *arguments)
        except CommandError as error:
            status, cause = error.returncode, str(error)
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, out, err + cause

    return run


@pytest.fixture
def file_of(tmp_path):
    def write(definition):
        (tmp_path / "rules.json").write_text(definition.to_json(), encoding="utf-8")
        return "rules.json"

    return write


def test_check_works_in_an_empty_home_and_warnings_leave_the_status_0(tmp_path):
    done = creditrules("rulebase", "check", "agency-rating", env=environment(tmp_path / "home"))
    assert (done.returncode, done.stderr) == (0, "")
    warnings = [line for line in done.stdout.splitlines() if line.startswith("warning")]
    assert [line.split()[2] for line in warnings] == ["11", "21"]


def test_list_gives_live_versions_and_open_drafts(rulebase, submitted, methodologist):
    new = services.create_rulebase(methodologist, "Trade", "sum")
    assert [line.split() for line in rulebase("list")[1].splitlines()[1:]] == [
        ["small", "1", str(submitted.pk), "strongest_rule", "Small"],
        ["trade", "-", str(new.pk), "sum", "Trade"],
    ]


def test_an_error_gives_status_1_with_an_example_firm(rulebase, file_of):
    file = file_of(with_boundary(small_matrix(), "margin", 0, 0.9))
    status, out, _err = rulebase("check", file)
    assert (status, out.startswith("error: The test firm “Sound”")) == (1, True)
    assert "example firm: liquidity=3, margin=0.5" in out
    status, out, _err = rulebase("check", file, "--json")
    assert (status, json.loads(out)["has_errors"]) == (1, True)


def test_check_counts_the_real_firms_that_no_rule_covers(rulebase, file_of, tmp_path):
    (tmp_path / "firms.csv").write_text("liquidity,margin\n3,0.5\n0.2,0.01\n0.3,0.02\n2,0.01\n")
    file = file_of(small_matrix().replace(rules=small_matrix().rules[:3]))
    status, out, _err = rulebase("check", file, "--firms", "firms.csv")
    assert (status, "2 of 4 real firms" in out) == (0, True)


def test_a_file_takes_its_upstream_from_this_installation(rulebase, builtins):
    assert rulebase("check", str(builtin.FIXTURES / "rulebases" / "scorecard.json"))[0] == 0


def test_import_opens_an_audited_draft_and_prints_the_difference(
    rulebase, file_of, first, stricter, methodologist, reviewer
):
    status, out, _err = rulebase("import", file_of(stricter))
    assert (status, "changed from 1 to 1.5" in out) == (0, True)
    event, draft = Event.objects.latest("pk"), Draft.objects.open().get()
    assert (event.action, event.actor, event.target_id) == ("draft.imported", None, str(draft.pk))
    services.submit(methodologist, draft, 1, "From a file")
    with pytest.raises(Forbidden):
        services.approve(methodologist, draft, 1)


def test_the_named_user_is_the_author_of_an_import(rulebase, file_of, stricter, reviewer, analyst):
    assert rulebase("import", file_of(stricter), "--user", "analyst")[0] == 2
    assert rulebase("import", file_of(stricter), "--user", "reviewer")[0] == 0
    assert list(Draft.objects.get().authors.all()) == [reviewer]


def test_export_writes_the_live_version_an_earlier_one_or_a_draft(
    rulebase, first, published_as, stricter, submitted_as, tmp_path
):
    published_as(stricter)
    draft = submitted_as(stricter.replace(source="Ours"))
    for options, wanted in (
        ([], stricter),
        (["--number", "1"], first.definition),
        (["--draft", str(draft.pk)], draft.definition),
    ):
        assert rulebase("export", "small", "--output", "out.json", *options) == (0, "", "")
        assert Definition.from_json((tmp_path / "out.json").read_bytes()) == wanted


def test_export_says_what_the_format_cannot_hold(rulebase, methodologist, tmp_path):
    services.create_rulebase(methodologist, "Trade", "mamdani")
    status, out, err = rulebase("export", "trade", "--output", "trade.fll")
    assert (status, out, "not published yet" in err, "formula" in err.lower()) == (
        0,
        "",
        True,
        True,
    )
    assert "Engine:" in (tmp_path / "trade.fll").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("check smal", "These are: small"),
        ("check sm\udcffall", "These are: small"),
        ("check absent.json", "No such file"),
        ("check small --number 9", "no version 9"),
        ("check small --draft 999999", "no draft 999999"),
        ("check small --firms absent.csv", "absent.csv"),
        ("import .", "cannot be read"),
        ("import absent.json --user nobody", "no user “nobody”"),
        ("export small --output out.txt", "must end in"),
        ("export small --output absent/out.json", "cannot be written"),
    ],
)
def test_what_cannot_be_done_is_one_line_and_status_2(rulebase, first, tmp_path, arguments, cause):
    status, out, err = rulebase(*arguments.split())
    assert (status, out, cause in err, "\n" in err) == (2, "", True, False)
    assert list(tmp_path.iterdir()) == []
