"""Writing the knowledge matrix, the one part of a draft that can have 150,000 rows."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import connection

from creditrules.rulebases import models
from scoring.definition import NOT, Definition, Rule
from scoring.difference import align

Ids = Mapping[Any, int]

# Plain SQL: a model instance for each cell would take ten times as long.
_RULES, _CELLS = models.Rule._meta.db_table, models.Cell._meta.db_table
_MOVE_RULE = f'UPDATE {_RULES} SET "position" = %s WHERE id = %s'
_EDIT_RULE = (
    f"UPDATE {_RULES} SET grade_id = %(grade_id)s, output_term_id = %(output_term_id)s,"
    " weight = %(weight)s, connective = %(connective)s, note = %(note)s WHERE id = %(id)s"
)
_DELETE_CELL = f"DELETE FROM {_CELLS} WHERE rule_id = %s AND variable_id = %s"
_INSERT_CELL = (
    f"INSERT INTO {_CELLS} (rule_id, variable_id, term_id, negated) VALUES (%s, %s, %s, %s)"
)


def write_rules(
    draft: models.Draft,
    old: Definition | None,
    new: Definition,
    *,
    variables: Ids,
    terms: Ids,
    grades: Ids,
    outputs: Ids,
) -> None:
    to_outputs = new.traits.has_output
    before = old.rules if old else ()
    switched = old is not None and old.traits.has_output != to_outputs
    if before == new.rules and not switched:
        return

    def columns(rule: Rule) -> dict[str, Any]:
        return rule.model_dump(exclude={"when", "then"}) | {
            "grade_id": None if to_outputs else grades.get(rule.then),
            "output_term_id": outputs.get(rule.then) if to_outputs else None,
        }

    cells = {
        (variable.key, NOT * negated + term.key): (pk, terms[pk, term.key], negated)
        for variable in new.variables
        for pk in [variables[variable.key]]
        for term in variable.terms
        for negated in (False, True)
    }
    ids = list(draft.rules.order_by("position").values_list("pk", flat=True)) if before else []
    # From the table, since it still holds the variables that are about to be removed.
    stored_variables = dict(draft.variables.values_list("key", "pk")) if before else {}
    removed, added, moves, edits = [], [], [], []
    old_cells: list[tuple[int, int]] = []
    new_cells: list[tuple[int, int, int, bool]] = []
    for i, j, same, _moved in align(before, new.rules):
        if i is not None and j is not None:
            if i != j:
                moves.append((j, ids[i]))
            if same and not switched:
                continue
            was, now = before[i], new.rules[j]
            if switched or vars(was) | {"when": None} != vars(now) | {"when": None}:
                edits.append(columns(now) | {"id": ids[i]})
            gone = was.when.items() - now.when.items()
            old_cells += [(ids[i], stored_variables[key]) for key, _cell in gone]
            new_cells += [(ids[i], *cells[each]) for each in now.when.items() - was.when.items()]
        elif j is not None:
            added.append(models.Rule(draft_id=draft.pk, position=j, **columns(new.rules[j])))
        elif i is not None:
            removed.append(ids[i])

    if removed:
        models.Rule.objects.filter(pk__in=removed).delete()
    for record in models.Rule.objects.bulk_create(added):
        new_cells += [(record.pk, *cells[each]) for each in new.rules[record.position].when.items()]
    _each(_MOVE_RULE, moves)
    _each(_EDIT_RULE, edits)
    _each(_DELETE_CELL, old_cells)
    _each(_INSERT_CELL, new_cells)


def _each(statement: str, rows: Sequence[Any]) -> None:
    if rows:
        with connection.cursor() as cursor:
            cursor.executemany(statement, rows)
