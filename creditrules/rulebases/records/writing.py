"""Definition to records. Only the rows that differ are written."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet

from creditrules.rulebases import models
from creditrules.rulebases.models.reading import reader_of
from creditrules.rulebases.records.matrix import Ids, write_rules
from scoring.definition import Definition
from scoring.definition.base import Part

Row = dict[str, Any]


def write(draft: models.Draft, old: Definition | None, new: Definition) -> None:
    """Take the records from `old` to `new`, whose references have been checked."""
    tables = _TableWriter(draft, blank=old is None)
    top = {"draft_id": draft.pk}

    def owned(model: Any, identity: str, rows: Iterable[Row]) -> Ids:
        return tables.sync(model, "draft", (identity,), _numbered(rows, **top))

    tables.sync(models.Heading, "draft", ("draft_id",), [_heading(new) | top])
    groups = owned(models.Group, "key", map(_columns, new.groups))
    grades = owned(models.Grade, "key", map(_columns, new.scale.grades))
    owned(models.Item, "key", map(_columns, new.items))
    pins = owned(
        models.Pin,
        "key",
        (
            {
                "key": pin.definition.slug,
                "version": pin.version,
                "content": pin.definition.to_json(),
            }
            for pin in new.pins
        ),
    )
    variables = owned(
        models.Variable,
        "key",
        (
            _columns(each, "terms", "boundaries", "intervals", "steps", group=groups, upstream=pins)
            for each in new.variables
        ),
    )
    terms = _write_terms(tables, new, variables)
    outputs = owned(
        models.OutputTerm, "key", (_columns(t, "coefficients") for t in new.output.terms)
    )
    tables.sync(
        models.Coefficient,
        "output_term__draft",
        ("output_term_id", "variable_id"),
        _numbered(
            {"output_term_id": outputs[term.key], "variable_id": variables[key], "value": value}
            for term in new.output.terms
            for key, value in sorted(term.coefficients.items())
        ),
    )
    quotas = owned(
        models.Quota,
        "position",
        (_columns(quota, "shares", grade=grades, group=groups) for quota in new.quotas),
    )
    tables.sync(
        models.QuotaShare,
        "quota__draft",
        ("quota_id", "key"),
        (
            {"quota_id": quotas[place], "position": position, "key": key, "percent": percent}
            for place, quota in enumerate(new.quotas)
            for position, (key, percent) in enumerate(sorted(quota.shares.items()))
        ),
    )
    owned(models.StopFactor, "position", (_columns(s, cap=grades) for s in new.stop_factors))
    owned(models.TestFirm, "name", (_columns(f, grade=grades) for f in new.test_firms))
    write_rules(draft, old, new, variables=variables, terms=terms, grades=grades, outputs=outputs)
    tables.delete_leftovers()


def _write_terms(tables: "_TableWriter", new: Definition, variables: Ids) -> Ids:
    def parts(model: Any, field: str, identity: str) -> Ids:
        rows = (
            row
            for each in new.variables
            for row in _numbered(
                map(_columns, getattr(each, field)), variable_id=variables[each.key]
            )
        )
        return tables.sync(model, "variable__draft", ("variable_id", identity), rows)

    terms = parts(models.Term, "terms", "key")
    parts(models.Boundary, "boundaries", "position")
    parts(models.Step, "steps", "name")
    tables.sync(
        models.Interval,
        "variable__draft",
        ("variable_id", "position"),
        (
            {"variable_id": pk, "position": position, "term_id": terms[pk, key]}
            for each in new.variables
            for pk in [variables[each.key]]
            for position, key in enumerate(each.intervals)
        ),
    )
    return terms


def _heading(definition: Definition) -> Row:
    lists = (
        "variables",
        "items",
        "groups",
        "rules",
        "quotas",
        "stop_factors",
        "pins",
        "test_firms",
    )
    elsewhere: Any = dict.fromkeys(lists, True) | {"output": {"terms"}, "scale": {"grades"}}
    return definition.model_dump(mode="json", exclude=elsewhere)


def _columns(part: Part, *children: str, **references: Ids) -> Row:
    """A part's fields, without its `children`, and with foreign keys for its `references`."""
    row = part.model_dump(mode="json", exclude=set(children))
    for field, ids in references.items():
        key = row.pop(field)
        row[f"{field}_id"] = ids[key] if key else None
    return row


def _numbered(rows: Iterable[Row], **owner: int) -> list[Row]:
    return [{**row, **owner, "position": position} for position, row in enumerate(rows)]


class _TableWriter:
    """Brings tables to the wanted rows, and puts every deletion off until the end."""

    def __init__(self, draft: models.Draft, *, blank: bool) -> None:
        self._draft, self._blank = draft, blank
        self._leftovers: list[QuerySet[Any]] = []

    def sync(
        self, model: Any, path_to_draft: str, identity: Sequence[str], rows: Iterable[Row]
    ) -> Ids:
        """Insert and update now. Gives the primary keys by identity."""

        def identify(row: Row) -> Any:
            return tuple(row[name] for name in identity) if identity[1:] else row[identity[0]]

        manager = model.objects
        records = () if self._blank else reader_of(model, path_to_draft)(self._draft.pk)
        stored = {identify(row): row for row in records}
        ids, fresh = {}, {}
        for row in rows:
            if (was := stored.pop(identify(row), None)) is None:
                fresh[identify(row)] = model(**row)
                continue
            ids[identify(row)] = was["id"]
            if changed := {name: value for name, value in row.items() if was[name] != value}:
                manager.filter(pk=was["id"]).update(**changed)
        manager.bulk_create(fresh.values())
        if stored:
            self._leftovers.append(manager.filter(pk__in=[row["id"] for row in stored.values()]))
        return ids | {key: record.pk for key, record in fresh.items()}

    def delete_leftovers(self) -> None:
        """Last, and children first, when nothing points at them any more."""
        for records in reversed(self._leftovers):
            records.delete()
