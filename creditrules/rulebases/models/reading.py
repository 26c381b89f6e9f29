"""A draft's records, read into a definition. `rulebases.records` goes the other way."""

from collections.abc import Callable
from functools import cache
from typing import Any

from creditrules.prepared import prepared
from creditrules.rulebases.models import content
from scoring.definition import NOT, Definition

Row = dict[str, Any]


def read_records(draft_id: int) -> Definition:
    def owned(model: Any, path_to_draft: str = "draft") -> dict[int, Row]:
        return _rows(reader_of(model, path_to_draft, "position")(draft_id))

    groups, grades = owned(content.Group), owned(content.Grade)
    pins, variables = owned(content.Pin), owned(content.Variable)
    terms = owned(content.Term, "variable__draft")
    outputs, quotas = owned(content.OutputTerm), owned(content.Quota)
    group, grade, pin, variable, term, output = map(
        _keys, (groups, grades, pins, variables, terms, outputs)
    )

    for row in variables.values():
        row.update(group=group[row.pop("group_id")], upstream=pin[row.pop("upstream_id")])
        row.update(terms=[], boundaries=[], steps=[], intervals=[])
    for field, rows in (
        ("terms", terms),
        ("boundaries", owned(content.Boundary, "variable__draft")),
        ("steps", owned(content.Step, "variable__draft")),
    ):
        for row in rows.values():
            variables[row.pop("variable_id")][field].append(row)
    for row in owned(content.Interval, "variable__draft").values():
        variables[row["variable_id"]]["intervals"].append(term[row["term_id"]])

    for row in owned(content.Coefficient, "output_term__draft").values():
        coefficients = outputs[row["output_term_id"]].setdefault("coefficients", {})
        coefficients[variable[row["variable_id"]]] = row["value"]

    for row in quotas.values():
        row.update(grade=grade[row.pop("grade_id")], group=group[row.pop("group_id")], shares={})
    for row in owned(content.QuotaShare, "quota__draft").values():
        quotas[row["quota_id"]]["shares"][row["key"]] = row["percent"]

    rules = owned(content.Rule)
    for row in rules.values():
        row.update(then=grade[row.pop("grade_id")] + output[row.pop("output_term_id")], when={})
    cells = content.Cell.objects.filter(rule__draft=draft_id)
    for rule, variable_id, term_id, negated in cells.values_list(
        "rule_id", "variable_id", "term_id", "negated"
    ):
        rules[rule]["when"][variable[variable_id]] = NOT * negated + term[term_id]

    stops, firms = owned(content.StopFactor), owned(content.TestFirm)
    for row in stops.values():
        row["cap"] = grade[row.pop("cap_id")]
    for row in firms.values():
        row["grade"] = grade[row.pop("grade_id")]

    (heading,) = reader_of(content.Heading, "draft")(draft_id)
    del heading["id"], heading["draft_id"]
    heading["output"]["terms"] = list(outputs.values())
    heading["scale"]["grades"] = list(grades.values())
    return Definition.model_validate(
        {
            **heading,
            "variables": list(variables.values()),
            "items": list(owned(content.Item).values()),
            "groups": list(groups.values()),
            "rules": list(rules.values()),
            "quotas": list(quotas.values()),
            "stop_factors": list(stops.values()),
            "test_firms": list(firms.values()),
            "pins": [
                {
                    "version": row["version"],
                    "definition": Definition.from_json(row["content"]),
                }
                for row in pins.values()
            ],
        }
    )


@cache
def reader_of(model: Any, path_to_draft: str, *ordering: str) -> Callable[[int], list[Row]]:
    """Gives a draft's rows in one table."""
    rows = model.objects.order_by(*ordering).values()
    return prepared(lambda draft_id: rows.filter(**{path_to_draft: draft_id}))


def _rows(records: list[Row]) -> dict[int, Row]:
    """By primary key, in order, without the columns that only the database needs."""
    rows = {}
    for row in records:
        del row["position"]
        row.pop("draft_id", None)
        rows[row.pop("id")] = row
    return rows


def _keys(rows: dict[int, Row]) -> dict[int | None, str]:
    return {None: "", **{pk: row["key"] for pk, row in rows.items()}}
