import pytest

from creditrules.jobs import services as jobs
from scoring import builtin

SEEN = {"revision": 2}


@pytest.fixture
def submitted(stricter, as_methodologist):
    as_methodologist.post(stricter + "submit/", SEEN | {"reason": "Annual review"})
    return stricter


def test_the_reviewer_sees_the_difference_and_the_impact(run, submitted, as_reviewer):
    (change,) = as_reviewer.get(submitted + "difference/")["changes"]
    assert (change["section"], change["before"], change["after"]) == ("scale", 3, 3.5)
    assert as_reviewer.get(submitted + "checks/", portfolio=run.portfolio_id)["blockers"] == []
    (waiting,) = as_reviewer.post(submitted + "impacts/", status=202)["impacts"]
    impact = f"impacts/{waiting['id']}/"
    assert waiting["summary"] is None
    as_reviewer.get(impact + "movers/", 409)
    jobs.drain()
    summary = as_reviewer.get(impact)["summary"]
    assert (summary["all"]["firms"], summary["down"]) == (4, {"firms": 1, "exposure": 10})
    assert [cell["firms"] for cell in summary["matrix"][0]] == [1, 1, 0, 0, 0]
    (mover,) = as_reviewer.rows(impact + "movers/")
    assert (mover["firm_id"], mover["before"], mover["after"]) == ("a/b", "very low", "possible")
    assert mover["why"]
    assert as_reviewer.get(submitted + "impacts/")["impacts"][0]["state"] == "done"


def test_only_a_second_methodologist_approves_and_only_what_they_saw(
    submitted, as_methodologist, as_reviewer
):
    as_methodologist.refusal("POST", submitted + "approve/", SEEN, 403)
    as_reviewer.refusal("POST", submitted + "approve/", {"revision": 1}, 409)
    version = as_reviewer.post(submitted + "approve/", SEEN | {"comment": "Agreed"}, 201)
    expected = {"number": 2, "is_live": True, "author": "methodologist", "reviewer": "reviewer"}
    assert version.items() >= expected.items()
    assert as_reviewer.get("rulebases/altman-z/versions/2/") == version
    assert as_reviewer.get("rulebases/altman-z/definition/")["scale"]["grades"][0]["bound"] == 3.5
    first = as_reviewer.get("rulebases/altman-z/versions/1/definition/")
    assert first["scale"]["grades"][0]["bound"] == 3


def test_each_step_of_a_review_is_noted(submitted, as_methodologist, as_reviewer):
    as_reviewer.post(submitted + "notes/", {"text": "Why 3.5?"}, 201)
    assert (
        as_reviewer.post(submitted + "send-back/", SEEN | {"comment": "No"})["state"] == "returned"
    )
    as_methodologist.post(submitted + "submit/", SEEN | {"reason": "Again"})
    assert len(as_reviewer.rows("drafts/", state="submitted", author="methodologist")) == 1
    as_methodologist.post(submitted + "withdraw/")
    as_methodologist.post(submitted + "discard/", SEEN)
    assert [note["kind"] for note in as_reviewer.rows(submitted + "notes/")] == [
        "submitted", "comment", "returned", "submitted", "withdrawn", "discarded",
    ]  # fmt: skip


def test_going_back_is_a_new_version(stricter, publish, as_methodologist, as_reviewer):
    publish(stricter)
    draft = as_methodologist.post(
        "rulebases/altman-z/versions/1/roll-back/", {"reason": "Undo"}, 201
    )
    as_reviewer.post(f"drafts/{draft['id']}/approve/", {"revision": draft["revision"]}, 201)
    versions = as_reviewer.rows("rulebases/altman-z/versions/")
    assert [(v["number"], v["restores"], v["is_live"]) for v in versions] == [
        (3, 1, True), (2, None, False), (1, None, False),
    ]  # fmt: skip
    third = "rulebases/altman-z/versions/3/difference/"
    assert as_reviewer.get(third)["changes"][0]["after"] == 3
    assert as_reviewer.get(third, against=1)["changes"] == []


def test_a_draft_that_fell_behind_is_brought_up_to_date(stricter, publish, as_methodologist):
    other = f"drafts/{as_methodologist.post('rulebases/altman-z/drafts/', status=201)['id']}/"
    as_methodologist.send("PATCH", other + "grades/1/", {"bound": 3.3}, revision=1)
    publish(stricter)
    assert as_methodologist.get(other)["is_behind"]
    merge = other + "bring-up-to-date/"
    as_methodologist.refusal("POST", merge, SEEN, 409)
    assert not as_methodologist.post(merge, SEEN | {"prefer": "theirs"})["is_behind"]
    assert as_methodologist.get(other + "grades/1/")["record"]["bound"] == 3.5


def test_a_dependant_adopts_a_newer_upstream_version(builtins, stricter, publish, as_methodologist):
    api = as_methodologist
    copy = api.post("rulebases/scorecard/versions/1/copy/", {"name": "Ours"}, 201)
    publish(stricter)
    upstream = api.get("rulebases/scorecard/")["upstream"]
    assert upstream == [{"rulebase": "altman-z", "version": 1, "is_stale": True}]
    adoption = api.post("rulebases/scorecard/adopt-upstream/", status=201)
    api.post(f"drafts/{copy['id']}/update-pins/", {"revision": 1})
    for draft in (adoption, copy):
        assert api.get(f"drafts/{draft['id']}/definition/")["pins"][0]["version"] == 2
    assert [each["slug"] for each in api.rows("rulebases/", builtin="false")] == ["ours"]


def test_a_built_ins_new_edition_opens_as_a_draft(altman, monkeypatch, as_methodologist):
    api, route = as_methodologist, "rulebases/altman-z/"
    assert api.get(route)["has_shipped_update"] is False
    api.post(route + "shipped/", status=409)
    revised = builtin.definition("altman-z").replace(description="Revised")
    monkeypatch.setattr(builtin, "definitions", lambda: {"altman-z": revised})
    assert api.get(route)["has_shipped_update"] is True
    assert api.post(route + "shipped/", status=201)["sha256"] == revised.sha256
    assert api.get(route)["live_version"] == 1
