import pytest

from scoring.definition import Boundary, Group, Rule
from scoring.difference import MergeConflict, merge
from tests.support.drafts import Maker, small_matrix, with_boundary, with_rule, with_variable

BASE = small_matrix()
ONE, TWO, THREE, FOUR = BASE.rules
EXTRA, OTHER = Rule(when={"margin": "L"}, then="poor"), Rule(when={"margin": "H"}, then="good")


def rows(*rules):
    return BASE.replace(rules=rules)


def clashes(ours, theirs):
    with pytest.raises(MergeConflict) as caught:
        merge(BASE, ours, theirs)
    return [str(conflict) for conflict in caught.value.conflicts]


def test_changes_to_different_fields_of_a_variable_are_both_kept():
    ours, theirs = with_boundary(BASE, "margin", 0, 0.2), with_variable(BASE, "margin", note="Net")
    assert merge(BASE, ours, theirs) == with_variable(ours, "margin", note="Net")


def test_the_same_change_on_both_sides_is_made_once():
    ours = rows(*BASE.rules, EXTRA)
    assert merge(BASE, ours, with_rule(ours, 1, weight=0.5)) == with_rule(ours, 1, weight=0.5)


def test_an_edit_follows_its_row_when_the_other_side_inserts_and_removes_rows():
    edited = THREE.replace(weight=0.5)
    merged = merge(BASE, rows(ONE, TWO, edited, FOUR, OTHER), rows(EXTRA, ONE, THREE, FOUR))
    assert merged.rules == (EXTRA, ONE, edited, FOUR, OTHER)


def test_one_side_may_reorder_what_the_other_edits():
    merged = merge(BASE, with_rule(BASE, 1, weight=0.5), rows(TWO, THREE, FOUR, ONE))
    assert merged.rules == (TWO, THREE, FOUR, ONE.replace(weight=0.5))


def test_two_values_for_one_boundary_clash_by_name():
    assert clashes(
        with_boundary(BASE, "margin", 0, 0.2), with_boundary(BASE, "margin", 0, 0.3)
    ) == ["Variable “Margin”, boundary 1, position: changed differently on both sides."]


def test_two_edits_of_one_row_clash_even_in_different_cells():
    ours, theirs = with_rule(BASE, 2, then="poor"), with_rule(BASE, 2, when={"margin": "L"})
    assert clashes(ours, theirs) == ["Row 2: changed differently on both sides."]


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (with_rule(BASE, 2, then="poor"), rows(ONE, THREE, FOUR)),
        (rows(TWO, ONE, THREE, FOUR), rows(ONE, TWO, FOUR, THREE)),
        (with_variable(BASE, "margin", note="Net"), BASE.replace(variables=BASE.variables[:1])),
        (
            with_boundary(BASE, "margin", 0, 0.2),
            with_variable(BASE, "margin", boundaries=[Boundary(at=0), Boundary(at=1)]),
        ),
        (
            BASE.replace(groups=[*BASE.groups, Group(key="new", weight=1)]),
            BASE.replace(groups=[*BASE.groups, Group(key="new", weight=2)]),
        ),
    ],
)
def test_changes_that_cannot_both_hold_clash(ours, theirs):
    assert len(clashes(ours, theirs)) == len(clashes(theirs, ours)) == 1


@pytest.mark.parametrize(("prefer", "at"), [("ours", 0.2), ("theirs", 0.3)])
def test_a_preference_settles_only_the_clash(prefer, at):
    ours = with_boundary(BASE, "margin", 0, 0.2).replace(description="Ours")
    theirs = with_boundary(BASE, "margin", 0, 0.3).replace(source="Theirs")
    expected = with_boundary(BASE, "margin", 0, at).replace(description="Ours", source="Theirs")
    assert merge(BASE, ours, theirs, prefer) == expected


def test_a_merge_loses_no_row_that_either_side_wrote():
    merged_count = 0
    for seed in range(100):
        maker = Maker(seed)
        base = maker.definition(pinning=False)
        ours, theirs = maker.with_edited_rules(base), maker.with_edited_rules(base)
        try:
            merged = merge(base, ours, theirs)
        except MergeConflict:
            continue
        merged_count += 1
        written = [rule for rule in ours.rules + theirs.rules if rule not in base.rules]
        assert all(rule in merged.rules for rule in written)
        assert all(rule in ours.rules + theirs.rules for rule in merged.rules)
    assert merged_count > 80
