import io
import json

import numpy as np
import polars as pl
import pytest
from django.core.management import CommandError, call_command

import scoring
from tests.learning.firms import drawn, table
from tests.support.processes import creditrules
from tests.support.scoring import pairwise_auc
from tests.support.site import environment


def written(path, **columns):
    table(**columns).drop("period", "period_end").write_csv(path)
    return path


def run(*arguments):
    out, errors = io.StringIO(), io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=errors)
    return out.getvalue(), errors.getvalue()


def test_learn_and_validate_work_in_an_empty_home_and_agree_with_score(tmp_path):
    def program(*arguments):
        return creditrules(*arguments, env=environment(tmp_path / "home"), check=True).stdout

    fresh, rules = drawn(seed=1), tmp_path / "rules.json"
    program(
        "learn", written(tmp_path / "old.csv", **drawn()), "--label", "failed", "--output", rules
    )
    new = written(tmp_path / "new.csv", **fresh)
    report = json.loads(
        program("validate", new, "--rulebase", rules, "--label", "failed", "--json")
    )
    scored = pl.read_csv(program("score", new, "--rulebase", rules).encode())
    lent = (scored["decision"] == "lend").to_numpy()
    assert report["auc"] == pytest.approx(pairwise_auc(fresh["failed"], -scored["score"]))
    assert report["type_i_error"] == pytest.approx(lent[fresh["failed"]].mean())
    assert report["type_ii_error"] == pytest.approx(1 - lent[~fresh["failed"]].mean())
    assert report["from_training_data"] is False


def test_learn_writes_the_same_file_twice_warns_of_a_leak_and_marks_training_figures(tmp_path):
    columns = drawn()
    file = written(tmp_path / "firms.csv", **columns, written_off=columns["failed"] * 1.0)
    for name in "ab":
        out, errors = run("learn", file, "--label", "failed", "--output", tmp_path / f"{name}.json")
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()
    assert "“Written off” gives the label away" in errors
    assert "(training data)" in out
    assert "written_off" not in scoring.load(tmp_path / "a.json").headers


def test_learn_tunes_a_built_in_rule_base_within_locks(tmp_path, db):
    random = np.random.default_rng(0)
    before = scoring.load("altman-z").definition
    columns = {variable.key: random.normal(0.4, 0.3, 400) for variable in before.variables}
    file = written(tmp_path / "firms.csv", failed=columns["ebit_to_assets"] < 0.1, **columns)
    locks = ("--lock", "sales_to_assets", "--limit", "20%", "--generations", "3")
    out, _ = run(
        "learn",
        file,
        "--label",
        "failed",
        "--tune",
        "altman-z",
        *locks,
        "--output",
        tmp_path / "z.json",
    )
    weights = scoring.load(tmp_path / "z.json").definition.weights
    assert weights["sales_to_closing_assets"] == 1
    assert 3.3 < weights["ebit_to_assets"] <= 3.3 * 1.2
    assert "Before tuning" in out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("--label", "nothing"), "no label column"),
        (("--label", "debt"), "must be 1 for a failed firm"),
        (("--rules", "1"), "rules: Input should be greater"),
        (("--lock", "weights"), "--lock goes with --tune"),
        (("--boundaries", "debt=2:1"), "must ascend"),
        (("--boundaries", "debt=1,500"), "--boundaries: “1,500” can be read in two ways"),
        (("--boundaries", "debt=0,5:25%"), "must ascend"),
        (("--type-i", "1000%"), "a rate from 0 to 1"),
        (("--type-i", "10"), "a rate from 0 to 1"),
        (("--output", "rules.txt"), "--output must be"),
    ],
)
def test_a_bad_request_is_one_line_with_status_2_and_writes_nothing(tmp_path, arguments, said):
    file, output = written(tmp_path / "firms.csv", **drawn(300)), tmp_path / "rules.json"
    with pytest.raises(CommandError, match=said) as error:
        run("learn", file, "--label", "failed", "--output", output, *arguments)
    assert error.value.returncode == 2
    assert not output.exists()
