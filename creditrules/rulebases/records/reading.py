"""Records to definition."""

from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.rulebases import cache, models
from scoring.definition import NOT, Definition

Row = dict[str, Any]


def definition_of(draft: models.Draft) -> Definition:
    # A save may fall between two queries, or after `draft` was fetched. The hash shows either,
    # and only then is it worth making writers wait.
    with suppress(KeyError, _Mismatch):
        return cache.drafts.get(draft.sha256, lambda: _verified(draft))
    with transaction.atomic():
        models.RuleBase.objects.select_for_update(no_key=True).get(pk=draft.rule_base_id)
        draft.refresh_from_db()
        return cache.drafts.get(draft.sha256, lambda: _verified(draft))


class _Mismatch(Refusal):
    pass


def _verified(draft: models.Draft) -> Definition:
    definition = read(draft)
    if definition.sha256 != draft.sha256:
        text = _("The records of draft {number} were changed outside creditrules.")
        raise _Mismatch(text.format(number=draft.pk))
    return definition


def read(draft: models.Draft) -> Definition:
    groups, grades = _rows(draft.groups.all()), _rows(draft.grades.all())
    pins, variables = _rows(draft.pins.all()), _rows(draft.variables.all())
    terms = _rows(models.Term.objects.filter(variable__draft=draft))
    outputs, quotas = _rows(draft.output_terms.all()), _rows(draft.quotas.all())
    group, grade, pin, variable, term, output = map(
        _keys, (groups, grades, pins, variables, terms, outputs)
    )

    for row in variables.values():
        row.update(group=group[row.pop("group_id")], upstream=pin[row.pop("upstream_id")])
        row.update(terms=[], boundaries=[], steps=[], intervals=[])
    for field, rows in (
        ("terms", terms),
        ("boundaries", _rows(models.Boundary.objects.filter(variable__draft=draft))),
        ("steps", _rows(models.Step.objects.filter(variable__draft=draft))),
    ):
        for row in rows.values():
            variables[row.pop("variable_id")][field].append(row)
    for row in _rows(models.Interval.objects.filter(variable__draft=draft)).values():
        variables[row["variable_id"]]["intervals"].append(term[row["term_id"]])

    for row in _rows(models.Coefficient.objects.filter(output_term__draft=draft)).values():
        coefficients = outputs[row["output_term_id"]].setdefault("coefficients", {})
        coefficients[variable[row["variable_id"]]] = row["value"]

    for row in quotas.values():
        row.update(grade=grade[row.pop("grade_id")], group=group[row.pop("group_id")], shares={})
    for row in _rows(models.QuotaShare.objects.filter(quota__draft=draft)).values():
        quotas[row["quota_id"]]["shares"][row["key"]] = row["percent"]

    rules = _rows(draft.rules.all())
    for row in rules.values():
        row.update(then=grade[row.pop("grade_id")] + output[row.pop("output_term_id")], when={})
    cells = models.Cell.objects.filter(rule__draft=draft)
    for rule, variable_id, term_id, negated in cells.values_list(
        "rule_id", "variable_id", "term_id", "negated"
    ):
        rules[rule]["when"][variable[variable_id]] = NOT * negated + term[term_id]

    stops, firms = _rows(draft.stop_factors.all()), _rows(draft.test_firms.all())
    for row in stops.values():
        row["cap"] = grade[row.pop("cap_id")]
    for row in firms.values():
        row["grade"] = grade[row.pop("grade_id")]

    heading: Row = dict(models.Heading.objects.filter(draft=draft).values().get())
    del heading["id"], heading["draft_id"]
    heading["output"]["terms"] = list(outputs.values())
    heading["scale"]["grades"] = list(grades.values())
    return Definition.model_validate(
        {
            **heading,
            "variables": list(variables.values()),
            "items": list(_rows(draft.items.all()).values()),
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


def _rows(records: QuerySet[Any]) -> dict[int, Row]:
    """By primary key, in order, without the columns that only the database needs."""
    rows = {}
    for row in records.order_by("position").values():
        del row["position"]
        row.pop("draft_id", None)
        rows[row.pop("id")] = row
    return rows


def _keys(rows: dict[int, Row]) -> dict[int | None, str]:
    return {None: "", **{pk: row["key"] for pk, row in rows.items()}}
