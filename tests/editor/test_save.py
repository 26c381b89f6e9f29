from creditrules.rulebases import services
from tests.support.drafts import with_boundary, with_rule, with_variable


def plain(part):
    return part.model_dump(mode="json")


def test_a_splice_replaces_only_its_rows(draft, ask):
    before = draft.definition.rules
    row = {"when": {"margin": "not L"}, "then": "good"}
    ask(draft, "save", rules={"start": 1, "stop": 3, "rows": [row]})
    draft.refresh_from_db()
    first, new, last = draft.definition.rules
    assert (first, last) == (before[0], before[3])
    assert (new.when, new.then) == ({"margin": "not L"}, "good")


def test_a_splice_past_the_last_row_is_refused(draft, ask):
    assert (
        "no such rows"
        in ask(draft, "save", 400, rules={"start": 3, "stop": 9, "rows": []})["error"]
    )


def test_a_stale_save_is_refused_and_says_who_changed_what(draft, ask, reviewer):
    services.save_draft(reviewer, draft, with_boundary(draft.definition, "margin", 0, 0.35), 1)
    answer = ask(draft, "save", 409, revision=1, fields={"name": "Mine"})
    (edit,) = answer["edits"]
    assert edit["actor"] == "reviewer"
    assert "0.35" in edit["sentences"][0]
    assert ask(draft, "latest")["definition"]["name"] == "Small"


def test_removing_a_variable_in_use_says_what_uses_it(draft, ask):
    answer = ask(draft, "save", 400, fields={"variables": [plain(draft.definition.variables[0])]})
    assert "“Margin”" in answer["error"]
    assert "1, 2, 3, 4" in answer["error"]


def test_edits_to_different_places_are_merged_but_not_stored(draft, ask, reviewer):
    base = draft.definition
    theirs = with_boundary(base, "margin", 0, 0.35)
    services.save_draft(reviewer, draft, theirs, 1)
    answer = ask(
        draft, "merge", base=plain(base), ours=plain(with_rule(base, 2, then="poor")), pins={}
    )
    assert answer["merged"] == plain(with_rule(theirs, 2, then="poor"))
    assert ask(draft, "latest")["definition"] == plain(theirs)


def test_edits_to_one_place_clash_until_a_side_is_chosen(draft, ask, reviewer):
    base = draft.definition
    services.save_draft(reviewer, draft, with_boundary(base, "margin", 0, 0.35), 1)
    question = {
        "base": plain(base),
        "ours": plain(with_boundary(base, "margin", 0, 0.2)),
        "pins": {},
    }
    assert len(ask(draft, "merge", **question)["clashes"]) == 1
    for side, at in (("ours", 0.2), ("theirs", 0.35)):
        merged = ask(draft, "merge", **question, prefer=side)["merged"]
        assert merged["variables"][1]["boundaries"][0]["at"] == at


def test_taking_another_rule_bases_score_pins_its_live_version(draft, ask, builtins):
    chained = plain(with_variable(draft.definition, "margin", upstream="altman-z"))
    (pin,) = ask(draft, "save", fields={"variables": chained["variables"]})["pins"]
    assert (pin["definition"]["slug"], pin["version"]) == ("altman-z", 1)
    assert "no version 7" in ask(draft, "save", 400, pins={"altman-z": 7})["error"]


def test_a_discarded_draft_takes_no_more_edits(draft, ask, methodologist):
    services.discard(methodologist, draft)
    assert "discarded" in ask(draft, "save", 409, fields={"name": "Late"})["error"]
